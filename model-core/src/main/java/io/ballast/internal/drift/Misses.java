package io.ballast.internal.drift;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import java.util.Arrays;

/** A ring of the latest answers, and how each missed its label. Rows have the memory's numbers. */
final class Misses implements Stateful {
  static final int CAPACITY = 4096;

  /** The way of an answer that did not miss. */
  static final int HIT = -1;

  private int[] groups = new int[0];
  private int[] ways = new int[0];

  /** The misses up to and including each row. Differences survive an overflow. */
  private int[] totals = new int[0];

  /**
   * Records a row.
   *
   * @param group the class that was answered, or 0 for a number
   * @param way the class that was given instead, the side on which a target lay, or {@link #HIT}
   */
  void add(long row, int group, int way) {
    int slot = slot(row);
    if (slot == ways.length) {
      int length = Math.max(16, 2 * slot);
      groups = Arrays.copyOf(groups, length);
      ways = Arrays.copyOf(ways, length);
      totals = Arrays.copyOf(totals, length);
    }
    groups[slot] = group;
    ways[slot] = way;
    totals[slot] = totalBefore(row) + (way == HIT ? 0 : 1);
  }

  int group(long row) {
    return groups[slot(row)];
  }

  int way(long row) {
    return ways[slot(row)];
  }

  /** The misses in [from, to), which spans fewer rows than the capacity. */
  int count(long from, long to) {
    return totalBefore(to) - totalBefore(from);
  }

  double rate(long from, long to) {
    return count(from, to) / (double) (to - from);
  }

  /** The log likelihood ratio for different rates of misses in [from, split) and [split, to). */
  double evidence(long from, long split, long to) {
    return logLikelihood(from, split) + logLikelihood(split, to) - logLikelihood(from, to);
  }

  private double logLikelihood(long from, long to) {
    double rate = rate(from, to);
    return rate == 0 || rate == 1
        ? 0
        : (to - from) * (rate * StrictMath.log(rate) + (1 - rate) * StrictMath.log(1 - rate));
  }

  private int totalBefore(long row) {
    return row == 0 ? 0 : totals[slot(row - 1)];
  }

  private static int slot(long row) {
    return (int) (row % CAPACITY);
  }

  @Override
  public void write(ByteWriter out) {
    out.writeInts(groups);
    out.writeInts(ways);
    out.writeInts(totals);
  }

  @Override
  public void read(ByteReader in) {
    groups = in.readInts();
    ways = in.readInts();
    totals = in.readInts();
  }
}
