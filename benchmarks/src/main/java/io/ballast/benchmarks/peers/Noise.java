package io.ballast.benchmarks.peers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.MersenneTwister;

/**
 * Shuffles streams and spoils their labels. It draws as Python's {@code random.Random(seed)} does,
 * so that its streams are the very ones on which the peers' figures were recorded.
 */
final class Noise {
  private final MersenneTwister twister;

  Noise(int seed) {
    twister = new MersenneTwister(new int[] {seed});
  }

  double uniform() {
    return ((twister.nextInt() >>> 5) * 0x1p26 + (twister.nextInt() >>> 6)) * 0x1p-53;
  }

  double gaussian() {
    return twister.nextGaussian();
  }

  int below(int bound) {
    int drawn;
    do {
      drawn = twister.nextInt() >>> Integer.numberOfLeadingZeros(bound);
    } while (drawn >= bound);
    return drawn;
  }

  Rows shuffle(Rows rows) {
    int[] order = IntStream.range(0, rows.size()).toArray();
    for (int i = order.length - 1; i > 0; i--) {
      int j = below(i + 1);
      int moved = order[i];
      order[i] = order[j];
      order[j] = moved;
    }
    return rows.pick(order);
  }

  Rows spoil(Rows rows, double share) {
    return spoil(rows, row -> share);
  }

  /**
   * Replaces a class by any other, or moves a target by five to ten deviations, with a row's
   * chance.
   */
  Rows spoil(Rows rows, IntToDoubleFunction chance) {
    double deviation = Rows.deviation(rows.truths());
    return rows.withLabels(
        row -> {
          double truth = rows.truths()[row];
          if (uniform() >= chance.applyAsDouble(row)) {
            return truth;
          }
          if (rows.isRegression()) {
            double outlier = truth + (2 * below(2) - 1) * (5 + 5 * uniform()) * deviation;
            return BigDecimal.valueOf(outlier).round(new MathContext(10)).doubleValue();
          }
          int other = below(rows.classes() - 1);
          return other < truth ? other : other + 1;
        });
  }
}
