package io.ballast.benchmarks.papers;

import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Prints figures, and remembers whether any missed its bound. */
final class Report {
  private int misses;

  static double mean(int runs, IntToDoubleFunction run) {
    return IntStream.range(0, runs).mapToDouble(run).average().orElseThrow();
  }

  static double median(int runs, IntToDoubleFunction run) {
    double[] sorted = IntStream.range(0, runs).mapToDouble(run).sorted().toArray();
    return (sorted[runs / 2] + sorted[(runs - 1) / 2]) / 2;
  }

  /** A generator for a run. Neighbouring seeds would start {@link Random} almost alike. */
  static Random random(int run) {
    return new Random(new SplittableRandom(run).nextLong());
  }

  double show(String what, double figure) {
    System.out.printf(Locale.ROOT, "  %-62s %8.4g%n", what, figure);
    return figure;
  }

  double atMost(String what, double figure, double bound) {
    return judge(what, figure, "<=", bound, figure <= bound);
  }

  double atLeast(String what, double figure, double bound) {
    return judge(what, figure, ">=", bound, figure >= bound);
  }

  private double judge(String what, double figure, String relation, double bound, boolean met) {
    System.out.printf(
        Locale.ROOT,
        "  %-62s %8.4g  %s %-8.4g %s%n",
        what,
        figure,
        relation,
        bound,
        met ? "met" : "MISSED");
    misses += met ? 0 : 1;
    return figure;
  }

  int misses() {
    return misses;
  }
}
