package io.ballast.internal.forest;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.neighbours.Examples;
import io.ballast.internal.numerics.SeededRandom;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Randomised trees as a way to find the remembered rows that are like a new one.
 *
 * <p>A new row joins its leaf in every tree, and a full leaf is cut at once. The trees are also
 * grown anew in turn, at intervals that grow with the rows held, so the cost of a row is flat and
 * the longest pause is that of one tree.
 */
public final class Forest implements Stateful {
  private static final int LEAF_ROWS = 10;

  /** How often a tree is grown anew while as many rows come as are held. */
  private static final double REGROWTHS = 0.7;

  private final Memory memory;
  private final Examples examples;
  private final Tree[] trees;
  private final Relevance relevance = new Relevance();
  private final SeededRandom random;
  private final RandomCuts cuts;
  private int turn;

  /** Rows since a tree was last grown. */
  private int waited;

  private int[] slots = new int[0];
  private int[] spare = new int[0];

  // What the latest search found: the slots, and where each tree's begin.
  private final int[] found;
  private final int[] starts;
  private final Router router;

  // For each tree during a search: its next row, and the slots so far. Then the trees not done.
  private final long[] cursors;
  private final int[] counts;
  private final int[] walking;

  public Forest(Memory memory, Examples examples, int size, long seed) {
    this.memory = memory;
    this.examples = examples;
    trees = new Tree[size];
    Arrays.setAll(trees, tree -> new Tree(memory, examples));
    random = new SeededRandom(seed, -2);
    cuts = new RandomCuts(memory, examples, relevance, random);
    found = new int[size * LEAF_ROWS];
    starts = new int[size + 1];
    router = new Router(Stream.of(trees).map(Tree::nodes).toArray(Nodes[]::new));
    cursors = new long[size];
    counts = new int[size];
    walking = new int[size];
  }

  public int size() {
    return trees.length;
  }

  public Relevance relevance() {
    return relevance;
  }

  /** Finds the newest rows in each of a row's leaves, for {@link #found} and {@link #start}. */
  public void search(float[] x) {
    searchBefore(x, memory.end());
  }

  /** As {@link #search}, among the rows before one. */
  public void searchBefore(float[] x, long end) {
    int[] leaves = router.leavesOf(x);
    long first = examples.first();
    int left = 0;
    for (int tree = 0; tree < trees.length; tree++) {
      cursors[tree] = trees[tree].newest(leaves[tree]);
      counts[tree] = 0;
      walking[left] = tree;
      left += cursors[tree] >= first ? 1 : 0;
    }
    while (left > 0) {
      left = walk(left, first, end);
    }
    for (int tree = 0; tree < trees.length; tree++) {
      System.arraycopy(found, tree * LEAF_ROWS, found, starts[tree], counts[tree]);
      starts[tree + 1] = starts[tree] + counts[tree];
    }
  }

  /**
   * Takes one step in each list, so that their waits for memory overlap, and counts those that go
   * on.
   */
  private int walk(int lists, long first, long end) {
    float[] weights = examples.weights();
    int kept = 0;
    for (int i = 0; i < lists; i++) {
      int tree = walking[i];
      long row = cursors[tree];
      int slot = examples.slot(row);
      found[tree * LEAF_ROWS + counts[tree]] = slot;
      counts[tree] += row < end && weights[slot] > 0 ? 1 : 0;
      cursors[tree] = trees[tree].older(row);
      walking[kept] = tree;
      kept += (int) (((first - 1 - cursors[tree]) & (counts[tree] - LEAF_ROWS)) >>> 63);
    }
    return kept;
  }

  /** The slots of the latest search, tree after tree. Callers do not change them. */
  public int[] found() {
    return found;
  }

  /** Where a tree's slots begin, which is where those of the one before end. */
  public int start(int tree) {
    return starts[tree];
  }

  /** Takes in the newest row, which the examples already hold. */
  public void add(float[] x) {
    int[] leaves = router.leavesOf(x);
    makeRoom();
    for (int tree = 0; tree < trees.length; tree++) {
      trees[tree].add(leaves[tree], cuts, slots, spare);
    }
    if (++waited * REGROWTHS * trees.length >= examples.count()) {
      regrowNext();
    }
  }

  /** Grows every tree anew, as a change of scale demands. */
  public void regrow() {
    makeRoom();
    relevance.settle(memory.dimension());
    for (int left = trees.length; left > 0; left--) {
      regrowNext();
    }
  }

  /** Follows a change that has only added features, or given them their first scale. */
  public void widen() {
    relevance.settle(memory.dimension());
  }

  private void regrowNext() {
    trees[turn].regrow(cuts, slots, spare);
    relevance.settle(memory.dimension());
    turn = (turn + 1) % trees.length;
    waited = 0;
  }

  private void makeRoom() {
    router.forget();
    if (slots.length < memory.slots()) {
      slots = new int[memory.slots()];
      spare = new int[memory.slots()];
    }
  }

  @Override
  public void write(ByteWriter out) {
    for (Tree tree : trees) {
      tree.write(out);
    }
    relevance.write(out);
    random.write(out);
    out.writeCount(turn);
    out.writeCount(waited);
  }

  @Override
  public void read(ByteReader in) {
    for (Tree tree : trees) {
      tree.read(in);
    }
    for (long row = examples.first(); row < memory.end(); row++) {
      int[] leaves = router.leavesOf(memory.row(row));
      for (int tree = 0; tree < trees.length; tree++) {
        trees[tree].restore(row, leaves[tree]);
      }
    }
    relevance.read(in);
    random.read(in);
    turn = (int) in.readCount();
    waited = (int) in.readCount();
  }
}
