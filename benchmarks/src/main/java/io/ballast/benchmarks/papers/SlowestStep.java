package io.ballast.benchmarks.papers;

import io.ballast.model.Label;
import io.ballast.model.Learners;
import io.ballast.model.Model;
import io.ballast.model.Sample;
import io.ballast.model.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * The longest that one label or sample holds up a learner at its largest settings, which must stay
 * far inside the service's transaction timeout. The labels are random, the hardest case for a fit.
 */
public final class SlowestStep {
  private static final List<String> LARGEST =
      List.of(
          "laplace-elm nodes=500 memory=2000",
          "laplace-elm nodes=500 memory=2000 fit=recursive",
          "c-bls nodes=500",
          "inverse-free-elm nodes=500",
          "kalman-elm nodes=500",
          "kernel-elm budget=500",
          "rsvm-rhhq memory=2000 passes=20 c=10000",
          "lapwr memory=1000 unlabelled=1500 landmarks=500 neighbours=50 passes=20",
          "lapwr memory=1000 unlabelled=500 form=exact neighbours=50 passes=20",
          "rs3elm memory=1000 unlabelled=1500 nodes=500 neighbours=50");

  private SlowestStep() {}

  /** Takes the numbers of features and of classes. */
  public static void main(String[] args) {
    int features = args.length > 0 ? Integer.parseInt(args[0]) : 64;
    int classes = args.length > 1 ? Integer.parseInt(args[1]) : 26;
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (String learner : LARGEST) {
      boolean classifies = Learners.supports(learner.split(" ", 2)[0], Task.CLASSIFICATION);
      Model model =
          Models.create(
              learner, new Data(new double[0][], new double[0], classifies ? classes : 0));
      model.warmUp();
      Random random = Report.random(0);
      long slowest = 0;
      for (int row = 0; row < (model.observes() ? 1100 : 2500); row++) {
        Sample sample = Sample.of(random.doubles(features).toArray());
        for (int step = 0; step < 3; step++) {
          long start = threads.getCurrentThreadCpuTime();
          if (step == 0) {
            model.learn(sample, Label.of(random.nextInt(classes)));
          } else if (model.observes()) {
            model.observe(Sample.of(random.doubles(features).toArray()));
          }
          slowest = Math.max(slowest, threads.getCurrentThreadCpuTime() - start);
        }
      }
      System.out.printf(
          Locale.ROOT,
          "%5.2f s of processor time, %d failed fits: %s%n",
          slowest / 1e9,
          model.insight().failedFits(),
          learner);
    }
  }
}
