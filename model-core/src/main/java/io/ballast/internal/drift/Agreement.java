package io.ballast.internal.drift;

import io.ballast.internal.memory.Memory;
import io.ballast.internal.neighbours.Nearest;
import io.ballast.internal.numerics.Vectors;
import java.util.stream.LongStream;

/**
 * How often the misses in a stretch of rows agree with each other. Each miss is paired with the
 * nearest other row that got the same answer, and they agree if that row missed in the same way.
 * Noise agrees only by chance.
 *
 * @param pairs the misses that found a partner
 * @param agreed the share of those that agree
 * @param chance the share that noise would give
 */
record Agreement(int pairs, double agreed, double chance) {
  static Agreement of(Memory memory, Misses misses, long from, long to) {
    float[][] rows = LongStream.range(from, to).mapToObj(memory::row).toArray(float[][]::new);
    int pairs = 0;
    int agreeing = 0;
    for (int i = 0; i < rows.length; i++) {
      int partner = misses.way(from + i) == Misses.HIT ? -1 : partner(rows, misses, from, i);
      if (partner >= 0) {
        pairs++;
        agreeing += misses.way(from + partner) == misses.way(from + i) ? 1 : 0;
      }
    }
    int ways = memory.isRegression() ? 2 : Math.max(1, memory.outputs() - 1);
    double chance = misses.rate(from, to) / ways;
    return new Agreement(pairs, pairs == 0 ? chance : agreeing / (double) pairs, chance);
  }

  private static int partner(float[][] rows, Misses misses, long from, int i) {
    Nearest nearest = new Nearest(1);
    for (int j = 0; j < rows.length; j++) {
      if (j != i && misses.group(from + j) == misses.group(from + i)) {
        nearest.offer(j, Vectors.squaredDistance(rows[i], rows[j]));
      }
    }
    return nearest.size() == 0 ? -1 : nearest.item(0);
  }

  /** The agreement beyond chance. */
  double excess() {
    return agreed - chance;
  }

  /**
   * The standard error of the agreement if its true share were this one. Pairs are often mutual.
   */
  double error(double share) {
    double bounded = Vectors.clamp(share, 0.05, 0.95);
    return Math.sqrt(1.5 * bounded * (1 - bounded) / Math.max(1, pairs));
  }
}
