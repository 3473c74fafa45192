package io.ballast.benchmarks.papers;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

  /**
   * The Mackey-Glass series with a delay of 30, taken every 6, as seven lags and the next value.
   */
  static Data mackeyGlass(int rows) {
    int delay = 300;
    double[] fine = new double[60 * (rows + 200)];
    Arrays.fill(fine, 0, delay + 1, 1.2);
    for (int t = delay; t + 1 < fine.length; t++) {
      double past = fine[t - delay];
      fine[t + 1] = fine[t] + 0.1 * (0.2 * past / (1 + Math.pow(past, 10)) - 0.1 * fine[t]);
    }
    double[] series = IntStream.range(190, rows + 200).mapToDouble(i -> fine[60 * i]).toArray();
    return new Data(
        IntStream.range(0, rows)
            .mapToObj(i -> Arrays.copyOfRange(series, i, i + 7))
            .toArray(double[][]::new),
        Arrays.copyOfRange(series, 7, rows + 7),
        0);
  }

  /**
   * Breiman's waveforms: each of three classes mixes two of three triangles, in 21 noisy features.
   */
  static Data waveform(int rows, Random random) {
    int[] peaks = {6, 10, 14};
    double[] y = random.ints(rows, 0, 3).asDoubleStream().toArray();
    double[][] x =
        DoubleStream.of(y)
            .mapToObj(
                c -> {
                  double mix = random.nextDouble();
                  return IntStream.range(0, 21)
                      .mapToDouble(
                          f ->
                              mix * Math.max(0, 6 - Math.abs(f - peaks[(int) c]))
                                  + (1 - mix)
                                      * Math.max(0, 6 - Math.abs(f - peaks[((int) c + 1) % 3]))
                                  + random.nextGaussian())
                      .toArray();
                })
            .toArray(double[][]::new);
    return new Data(x, y, 3);
  }

  static Data sinc(int rows, Random random) {
    double[][] x =
        random.doubles(rows, -4, 4).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
    return new Data(x, Stream.of(x).mapToDouble(v -> Math.sin(v[0]) / v[0]).toArray(), 0);
  }

  /** Symmetric alpha-stable noise of scale 1, by the method of Chambers, Mallows and Stuck. */
  static double alphaStable(double alpha, Random random) {
    double angle = Math.PI * (random.nextDouble() - 0.5);
    return Math.sin(alpha * angle)
        / Math.pow(Math.cos(angle), 1 / alpha)
        * Math.pow(Math.cos((1 - alpha) * angle) / random.nextExponential(), (1 - alpha) / alpha);
  }
}
