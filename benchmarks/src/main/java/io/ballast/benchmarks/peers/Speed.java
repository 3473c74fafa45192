package io.ballast.benchmarks.peers;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * {@code evaluate} beside MOA in one run, in rows a CPU second, at the best of a few passes in a
 * warm JVM. Ballast is charged with the whole process: reading, parsing, learning, scoring and
 * garbage collection. MOA is charged with its learning thread alone. One run in a new JVM is also
 * timed, which pays for compiling too. A second argument names an SVG file, to plot more learners'
 * accuracy against their speed.
 */
public final class Speed {
  private static final int WARM_UPS = 8;
  private static final int PASSES = 3;

  /** Runs in one timing, since the process's clock ticks in hundredths of a second. */
  private static final int RUNS = 3;

  private record Heat(Case of, Peer peer, Rows rows, Evaluated file) {
    static Heat of(Path folder, String name, Peer peer) throws IOException {
      Case of = new Case(name, 0.2);
      Rows rows = of.rows(folder);
      return new Heat(of, peer, rows, new Evaluated(rows));
    }

    double ourRate(String learner) {
      return RUNS
          * rows.size()
          / Cpu.ofProcess(() -> IntStream.range(0, RUNS).forEach(run -> file.run(learner)));
    }
  }

  private Speed() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Case.folder(arguments);
    List<Heat> heats =
        List.of(
            Heat.of(folder, "letter", Peer.SAM_KNN),
            Heat.of(folder, "electricity", Peer.ARF),
            Heat.of(folder, "weather", Peer.SRP));
    for (int pass = 0; pass < WARM_UPS; pass++) {
      heats.forEach(heat -> heat.file().run("auto"));
    }
    Table.start(
        "Stream",
        "`evaluate`, rows a CPU second",
        "Peer",
        "Its rows a CPU second",
        "Ratio",
        "In a new JVM, CPU seconds",
        "Its ratio");
    List<Double> ratios = new ArrayList<>();
    for (Heat heat : heats) {
      ratios.add(race(heat));
    }
    System.out.println("\nGeometric mean of the ratios: " + Table.fixed(geometricMean(ratios), 1));
    if (arguments.length > 1) {
      Plot.saveSpeeds(field(heats), Path.of(arguments[1]));
    }
  }

  private static double race(Heat heat) throws IOException {
    Supplier<double[]> peer = heat.peer().prepare(heat.rows());
    double ours = 0;
    double theirs = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      ours = Math.max(ours, heat.ourRate("auto"));
      theirs =
          Math.max(theirs, heat.rows().size() / Cpu.ofThread(() -> requireNonNull(peer.get())));
    }
    double cold = heat.file().secondsOfNewProcess();
    double startUp = new Evaluated(heat.rows().pick(new int[] {0, 1})).secondsOfNewProcess();
    Table.row(
        heat.of(),
        Table.fixed(ours, 0),
        heat.peer().title(),
        Table.fixed(theirs, 0),
        Table.fixed(ours / theirs, 1),
        Table.fixed(cold, 1),
        Table.fixed(heat.rows().size() / (cold - startUp) / theirs, 1));
    return ours / theirs;
  }

  /** Each learner's mean accuracy and mean speed over the streams. */
  private static List<Plot.Point> field(List<Heat> heats) {
    Table.start("Learner", "Accuracy", "Rows a CPU second");
    List<Plot.Point> points = new ArrayList<>();
    for (String learner : List.of("auto", "robust-lodml", "ro-elm")) {
      heats.forEach(heat -> heat.ourRate(learner));
      List<Double> rates = heats.stream().map(heat -> heat.ourRate(learner)).toList();
      List<Double> scores =
          heats.stream()
              .map(heat -> new Run(heat.rows(), Map.of("model.learner", learner)).score())
              .toList();
      points.add(point(learner, true, scores, rates));
    }
    for (Peer peer : Peer.FOR_CLASSES) {
      List<Double> rates = new ArrayList<>();
      List<Double> scores = new ArrayList<>();
      for (Heat heat : heats) {
        Rows rows = heat.rows();
        Supplier<double[]> run = peer.prepare(rows);
        rates.add(
            rows.size() / Cpu.ofThread(() -> scores.add(rows.score(run.get(), 0, rows.size()))));
      }
      points.add(point(peer.title(), false, scores, rates));
    }
    return points;
  }

  private static Plot.Point point(
      String name, boolean ours, List<Double> scores, List<Double> rates) {
    double accuracy = scores.stream().mapToDouble(score -> score).average().orElseThrow();
    Table.row(name, Table.score(accuracy), Table.fixed(geometricMean(rates), 0));
    return new Plot.Point(name, ours, geometricMean(rates), accuracy);
  }

  private static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
  }
}
