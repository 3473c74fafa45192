package io.ballast.benchmarks.peers;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * {@code evaluate} beside MOA in one run, in rows a CPU second, at the best of a few turns in warm
 * JVMs. Ballast is charged with its whole process: reading, parsing, learning, scoring and garbage
 * collection. MOA is charged with its learning thread alone. A second argument names an SVG file,
 * to plot more learners' accuracy against their speed.
 */
public final class Speed {
  private static final int WARM_UP_ROWS = 400_000;
  private static final int TIMED_ROWS = 80_000;
  private static final int TURNS = 5;

  private record Heat(Case of, Peer peer, Rows rows) {
    static Heat of(Path folder, String name, Peer peer) {
      Case of = new Case(name, 0.2);
      return new Heat(of, peer, of.rows(folder));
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
    Table.start(
        "Stream",
        "`evaluate`, rows a CPU second",
        "Peer",
        "Its rows a CPU second",
        "Ratio",
        "First pass of `evaluate`, CPU seconds");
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
    int rows = heat.rows().size();
    try (Evaluated process = new Evaluated(heat.rows(), "auto")) {
      double firstPass = process.secondsAPass(1);
      process.secondsAPass(WARM_UP_ROWS);
      double ours = 0;
      double theirs = 0;
      for (int turn = 0; turn < TURNS; turn++) {
        ours = Math.max(ours, rows / process.secondsAPass(TIMED_ROWS));
        theirs = Math.max(theirs, rows / Cpu.ofThread(() -> requireNonNull(peer.get())));
      }
      Table.row(
          heat.of(),
          Table.fixed(ours, 0),
          heat.peer().title(),
          Table.fixed(theirs, 0),
          Table.fixed(ours / theirs, 1),
          Table.fixed(firstPass, 1));
      return ours / theirs;
    }
  }

  /** Each learner's mean accuracy and mean speed over the streams. */
  private static List<Plot.Point> field(List<Heat> heats) throws IOException {
    Table.start("Learner", "Accuracy", "Rows a CPU second");
    List<Plot.Point> points = new ArrayList<>();
    for (String learner : List.of("auto", "robust-lodml", "ro-elm")) {
      List<Double> rates = new ArrayList<>();
      List<Double> scores = new ArrayList<>();
      for (Heat heat : heats) {
        try (Evaluated process = new Evaluated(heat.rows(), learner)) {
          process.secondsAPass(WARM_UP_ROWS);
          rates.add(heat.rows().size() / process.secondsAPass(TIMED_ROWS));
        }
        scores.add(new Run(heat.rows(), Map.of("model.learner", learner)).score());
      }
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
