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
import java.util.stream.Stream;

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
          "rs3elm memory=1000 unlabelled=1500 nodes=500 neighbours=50",
          "sdpmetric memory=2000 steps=1000 partners=10 triplets=100000",
          "drmetric memory=2000 directions=10 partners=10 triplets=100000",
          "drmetric memory=2000 directions=10 partners=10 triplets=100000 mixing=lp",
          "sdist memory=2000 steps=1000 sparsity=20 order=6 products=300 candidates=300 bagging=1",
          "l1-metric memory=2000 rank=200 pairs=20000 passes=200",
          "mcc-metric memory=2000 coded=500 components=64 passes=24 lasso=0.0001",
          "bilevel-metric memory=2000 coded=500 components=64 atoms=16 steps=1000 lasso=0.0001",
          "bilevel-metric memory=2000 coded=500 components=64 atoms=16 steps=1000 mode=bilevel");

  private SlowestStep() {}

  /** Takes the numbers of features and of classes, and then any learners; without them all run. */
  public static void main(String[] args) {
    int features = args.length > 0 ? Integer.parseInt(args[0]) : 64;
    int classes = args.length > 1 ? Integer.parseInt(args[1]) : 26;
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    List<String> chosen = Stream.of(args).skip(2).toList();
    for (String learner : LARGEST) {
      String name = learner.split(" ", 2)[0];
      if (!chosen.isEmpty() && !chosen.contains(name)) {
        continue;
      }
      boolean classifies = Learners.supports(name, Task.CLASSIFICATION);
      // Editing would leave few rows with random labels, and so an easy fit.
      boolean edits =
          Learners.settings(name).stream().anyMatch(setting -> setting.key().equals("model.edit"));
      Model model =
          Models.create(
              edits ? learner + " edit=false" : learner,
              new Data(new double[0][], new double[0], classifies ? classes : 0));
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
