package io.ballast.internal.blend;

import io.ballast.internal.forest.Forest;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.neighbours.Examples;
import io.ballast.internal.neighbours.Nearest;
import io.ballast.internal.neighbours.Space;
import java.util.BitSet;

/**
 * The nearest rows' votes over three horizons: the last 50 rows, the last 300, and the whole
 * memory, which votes again with the very nearest counting most. Beyond 300 rows, only those that
 * share a leaf of the forest with the query are measured, so the cost does not grow with the
 * memory.
 */
final class Horizons {
  static final int VOTES = 4;

  private static final int NEIGHBOURS = 12;
  private static final int SHORT = 50;
  private static final int MIDDLE = 300;

  private final Memory memory;
  private final Examples examples;
  private final Forest forest;
  private final Nearest nearest = new Nearest(NEIGHBOURS);
  private final BitSet listed = new BitSet();
  private int[] candidates = new int[0];

  Horizons(Memory memory, Examples examples, Forest forest) {
    this.memory = memory;
    this.examples = examples;
    this.forest = forest;
  }

  void vote(Space space, float[] x, Votes votes) {
    float[] point = space.project(x);
    nearest.clear();
    space.search(point, memory.firstOfLast(SHORT), memory.end(), examples.voters(), nearest);
    count(votes, false);
    space.search(
        point, memory.firstOfLast(MIDDLE), memory.firstOfLast(SHORT), examples.voters(), nearest);
    count(votes, false);
    int count = listOlder();
    space.search(point, candidates, count, nearest);
    count(votes, false);
    count(votes, true);
  }

  /** Lists, once each, the rows that the forest found beyond the middle horizon. */
  private int listOlder() {
    int[] found = forest.found();
    if (candidates.length < found.length) {
      candidates = new int[found.length];
    }
    int count = 0;
    for (int i = 0, end = forest.start(forest.size()); i < end; i++) {
      if (examples.age(found[i]) >= MIDDLE && !listed.get(found[i])) {
        listed.set(found[i]);
        candidates[count++] = found[i];
      }
    }
    listed.clear();
    return count;
  }

  private void count(Votes votes, boolean steep) {
    for (int i = 0; i < nearest.size(); i++) {
      int slot = nearest.item(i);
      double rank = i + 1;
      votes.count(
          examples.targets()[slot], examples.weights()[slot] / (steep ? rank * rank * rank : rank));
    }
    votes.close();
  }
}
