package io.ballast.benchmarks.papers;

import java.util.Random;
import java.util.stream.Stream;

/** The generated data of the papers. */
final class Synthetic {
  private Synthetic() {}

  /** Friedman's second function, with inputs and target in [0, 1]. */
  static Data friedman(int rows, Random random) {
    double[][] x =
        Stream.generate(() -> random.doubles(4).toArray()).limit(rows).toArray(double[][]::new);
    double[] y =
        Stream.of(x)
            .mapToDouble(
                u -> {
                  double omega = Math.PI * (40 + 520 * u[1]);
                  return Math.hypot(100 * u[0], omega * u[2] - 1 / (omega * (1 + 10 * u[3])));
                })
            .toArray();
    return new Data(x, y, 0).targetsInUnitRange();
  }

  /** Symmetric alpha-stable noise of scale 1, by the method of Chambers, Mallows and Stuck. */
  static double alphaStable(double alpha, Random random) {
    double angle = Math.PI * (random.nextDouble() - 0.5);
    return Math.sin(alpha * angle)
        / Math.pow(Math.cos(angle), 1 / alpha)
        * Math.pow(Math.cos((1 - alpha) * angle) / random.nextExponential(), (1 - alpha) / alpha);
  }
}
