package io.ballast.benchmarks.peers;

import io.ballast.model.Sample;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Streams whose rule is known, with clean labels. */
final class Synthetic {
  private Synthetic() {}

  /** Uniform features, of which the first three decide between two classes by their sum. */
  static Rows plane(int rows, int features, Noise noise) {
    return bands(rows, features, 2, noise);
  }

  /** Uniform features, of which the first three decide among equally wide bands of their sum. */
  static Rows bands(int rows, int features, int classes, Noise noise) {
    return of(
        rows,
        classes,
        () -> Sample.of(DoubleStream.generate(noise::uniform).limit(features).toArray()),
        x -> Math.floor(classes * (x.number(0) + x.number(1) + x.number(2)) / 3));
  }

  /** Friedman's first function, with noise of deviation 1. */
  static Rows friedman(int rows, Noise noise) {
    return of(
        rows,
        0,
        () -> Sample.of(DoubleStream.generate(noise::uniform).limit(10).toArray()),
        x ->
            10 * Math.sin(Math.PI * x.number(0) * x.number(1))
                + 20 * Math.pow(x.number(2) - 0.5, 2)
                + 10 * x.number(3)
                + 5 * x.number(4)
                + noise.gaussian());
  }

  /** Five overlapping Gaussian clouds in eight dimensions. */
  static Rows clouds(int rows, Noise noise) {
    int[] truths = IntStream.generate(() -> noise.below(5)).limit(rows).toArray();
    List<Sample> samples =
        IntStream.of(truths)
            .mapToObj(
                truth ->
                    Sample.of(
                        IntStream.range(0, 8)
                            .mapToDouble(f -> noise.gaussian() + (f == truth ? 3 : 0))
                            .toArray()))
            .toList();
    double[] labels = IntStream.of(truths).asDoubleStream().toArray();
    return new Rows(samples, labels, labels, 5);
  }

  private static Rows of(
      int rows, int classes, Supplier<Sample> source, ToDoubleFunction<Sample> rule) {
    List<Sample> samples = Stream.generate(source).limit(rows).toList();
    double[] truths = samples.stream().mapToDouble(rule).toArray();
    return new Rows(samples, truths, truths, classes);
  }
}
