package io.ballast.internal.forest;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.neighbours.Examples;
import java.util.Arrays;

/**
 * A tree whose leaves hold no counts, only a list of the remembered rows in them, newest first.
 *
 * <p>A row's place is its distance from the oldest row that was held when the tree was grown, so a
 * link to a row that has since left the memory is known by being too low. Only the cuts are saved.
 */
final class Tree implements Stateful {
  private static final int SPLIT_ROWS = 8;
  private static final int DEEPEST = 48;
  private static final int END = -1;

  /** A leaf of more rows waits for the tree to be grown again. */
  private static final int MOST_RECUT = 96;

  private final Memory memory;
  private final Examples examples;
  private final Nodes nodes = new Nodes();
  private long base;

  /** By node: the place of its newest row. */
  private int[] newest = {END};

  /** By place: the place of the next older row in the same leaf. */
  private int[] older = new int[0];

  Tree(Memory memory, Examples examples) {
    this.memory = memory;
    this.examples = examples;
  }

  Nodes nodes() {
    return nodes;
  }

  /**
   * The row that joined a leaf last. It may have left the memory, and is negative if there is none.
   */
  long newest(int leaf) {
    return newest[leaf] == END ? END : base + newest[leaf];
  }

  /** The next older row in a remembered row's leaf, as in {@link #newest}. */
  long older(long row) {
    int place = older[(int) (row - base)];
    return place == END ? END : base + place;
  }

  /** Lists the slots of a leaf's newest rows that have weight, and tells how many they are. */
  private int list(int leaf, int most, int[] slots) {
    float[] weights = examples.weights();
    int count = 0;
    for (long row = newest(leaf); row >= examples.first() && count < most; row = older(row)) {
      slots[count] = examples.slot(row);
      count += weights[slots[count]] > 0 ? 1 : 0;
    }
    return count;
  }

  /** Grows it anew from all the rows that have weight. */
  void regrow(RandomCuts cuts, int[] slots, int[] spare) {
    base = examples.first();
    nodes.clear();
    makeRoom();
    grow(0, 0, slots, 0, examples.list(slots), spare, cuts);
  }

  private void grow(
      int node, int depth, int[] slots, int from, int to, int[] spare, RandomCuts cuts) {
    Cut cut = to - from < SPLIT_ROWS || depth == DEEPEST ? Cut.NONE : cuts.find(slots, from, to);
    if (cut.isNone()) {
      link(node, slots, from, to);
    } else {
      int middle = cut.partition(memory, slots, from, to, spare);
      int child = nodes.split(node, cut);
      grow(child, depth + 1, slots, from, middle, spare, cuts);
      grow(child + 1, depth + 1, slots, middle, to, spare, cuts);
    }
  }

  /** Makes a leaf's list from slots that run from the newest row to the oldest. */
  private void link(int leaf, int[] slots, int from, int to) {
    if (leaf >= newest.length) {
      newest = Arrays.copyOf(newest, nodes.size() + nodes.size() / 2);
    }
    int last = (int) (memory.end() - 1 - base);
    newest[leaf] = END;
    for (int i = to - 1; i >= from; i--) {
      push(leaf, last - examples.age(slots[i]));
    }
  }

  private void push(int leaf, int place) {
    older[place] = newest[leaf];
    newest[leaf] = place;
  }

  /** Takes in the newest row, and cuts its leaf if that is full and the row differs from it. */
  void add(int leaf, RandomCuts cuts, int[] slots, int[] spare) {
    makeRoom();
    push(leaf, (int) (memory.end() - 1 - base));
    int most = Math.min(slots.length, MOST_RECUT);
    if (list(leaf, 3, slots) == 3 && isNews(slots)) {
      int rows = list(leaf, most, slots);
      if (rows < most) {
        grow(leaf, DEEPEST - 2, slots, 0, rows, spare, cuts);
      }
    }
  }

  private boolean isNews(int[] slots) {
    double[] targets = examples.targets();
    return targets[slots[0]] != targets[slots[1]] || targets[slots[0]] != targets[slots[2]];
  }

  private void makeRoom() {
    int places = (int) (memory.end() - base);
    if (places > older.length) {
      older = Arrays.copyOf(older, places + places / 4 + 8);
    }
  }

  @Override
  public void write(ByteWriter out) {
    nodes.write(out);
  }

  @Override
  public void read(ByteReader in) {
    nodes.read(in);
    base = examples.first();
    makeRoom();
    newest = new int[nodes.size()];
    Arrays.fill(newest, END);
  }

  /** After {@link #read}: lists a remembered row again, oldest first. */
  void restore(long row, int leaf) {
    push(leaf, (int) (row - base));
  }
}
