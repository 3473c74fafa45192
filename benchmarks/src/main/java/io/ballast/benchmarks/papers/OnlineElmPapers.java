package io.ballast.benchmarks.papers;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** RO-ELM and MDOS-ELM, through the whole model, at the papers' sizes and in chunks of 100. */
final class OnlineElmPapers {
  private static final String SIZES = " direct=false chunk=100 nodes=";

  private OnlineElmPapers() {}

  static void roElm(Path folder, Report report) {
    report.show("Friedman, alpha-stable noise: OS-ELM, RMSE", stable("os-elm"));
    double fos = report.show("  FOS-ELM", stable("fos-elm window=5"));
    report.atMost(
        "  RO-ELM, p = 1.6, printed weight",
        stable("ro-elm window=5 p=1.6 weight=printed"),
        Math.min(0.03, fos / 2));
    report.show(
        "  RO-ELM, p = 1.2, printed weight", stable("ro-elm window=5 p=1.2 weight=printed"));
    report.show("  RO-ELM, default loss", stable("ro-elm window=5"));
    for (String set : List.of("magic04", "twonorm")) {
      Data data = Data.read(folder, set);
      report.show(set + ": OS-ELM, accuracy", steady(data, "os-elm", set));
      report.show("  RO-ELM", steady(data, "ro-elm", set));
    }
  }

  /** A dispersion of 0.02 is a scale of 0.02^(1 / alpha). */
  private static double stable(String learner) {
    return Report.median(
        20,
        run -> {
          Random random = Report.random(run);
          Data data = Synthetic.friedman(3000, random);
          Data noisy =
              data.head(2000)
                  .mapTargets(
                      y -> y + Math.pow(0.02, 1 / 1.2) * Synthetic.alphaStable(1.2, random));
          return Models.score(
              learner + SIZES + "20 scaling=none ridge=1e-4 seed=" + run, noisy, data.from(2000));
        });
  }

  static void mdosElm(Path folder, Report report) {
    report.show("Friedman, 3 chunks after it is reversed: FOS-ELM, RMSE", reversed("fos-elm"));
    report.show("  MDOS-ELM, printed factor", reversed("mdos-elm factor=printed"));
    report.atMost("  MDOS-ELM", reversed("mdos-elm"), 0.05);
    for (String set : List.of("magic04", "twonorm")) {
      Data data = Data.read(folder, set);
      double fos = report.show(set + ": FOS-ELM, accuracy", steady(data, "fos-elm", set));
      report.show("  MDOS-ELM, printed factor", steady(data, "mdos-elm factor=printed", set));
      report.atLeast("  MDOS-ELM", steady(data, "mdos-elm", set), fos - 0.5);
    }
  }

  private static double reversed(String learner) {
    return Report.median(
        20,
        run -> {
          Random random = Report.random(run);
          Data data = Synthetic.friedman(3300, random);
          Arrays.setAll(data.y(), i -> i < 2000 ? data.y()[i] : 1 - data.y()[i]);
          Data noisy = data.head(2300).mapTargets(y -> y + 0.02 * random.nextGaussian());
          return Models.score(
              learner + SIZES + "20 scaling=none ridge=1e-4 window=10 seed=" + run,
              noisy,
              data.from(2300));
        });
  }

  private static double steady(Data data, String learner, String set) {
    boolean magic = set.equals("magic04");
    String window = learner.equals("os-elm") ? "" : " window=" + (magic ? 10 : 15);
    return Report.mean(
        10,
        run -> {
          Data shuffled = data.shuffled(Report.random(run));
          int split = data.size() / 200 * 100;
          return Models.score(
              learner + window + SIZES + (magic ? 30 : 50) + " seed=" + run,
              shuffled.head(split),
              shuffled.from(split));
        });
  }
}
