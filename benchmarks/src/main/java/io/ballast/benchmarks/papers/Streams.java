package io.ballast.benchmarks.papers;

import io.ballast.model.Learners;
import io.ballast.model.Model;
import io.ballast.model.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Every learner at its defaults on the same shuffled streams, test-then-train, scored against the
 * clean labels of the second half. It prints the tables of docs/learners.md.
 */
public final class Streams {
  private static final int RUNS = 3;

  /** The scores of a learner's runs, with the time a row and the final size of the last. */
  private record Result(double score, double microseconds, int bytes) {}

  private Streams() {}

  public static void main(String[] args) {
    if (args.length == 0 || !Files.isDirectory(Path.of(args[0]))) {
      System.err.println("Give the data folder, and then any learners; without them all run.");
      System.exit(2);
    }
    Path folder = Path.of(args[0]);
    List<String> learners =
        args.length > 1 ? List.of(args).subList(1, args.length) : Learners.names();
    Data segment = Data.read(folder, "segment");
    Data letter = Data.read(folder, "letter");
    Data concrete = Data.read(folder, "concrete");
    System.out.println("| Learner | Segment | Letter | Concrete | µs a row | kB |");
    for (String learner : learners) {
      boolean classes = Learners.supports(learner, Task.CLASSIFICATION);
      boolean numbers = Learners.supports(learner, Task.REGRESSION);
      System.out.printf(
          "| `%s` | %s | %s | %s | ",
          learner,
          classes ? cleanAndNoisy(learner, segment, 0.1) : "",
          classes ? cleanAndNoisy(learner, letter, 0.2) : "",
          numbers ? cleanAndNoisy(learner, concrete, 0.1) : "");
      Result cost = run(learner, classes ? letter : Data.read(folder, "california"), 0, 1, 0);
      System.out.printf(Locale.ROOT, "%.0f | %d |%n", cost.microseconds(), cost.bytes() / 1000);
    }
    System.out.println("\nWith one sample in twenty labelled, without and with the others:");
    for (String learner : learners) {
      if (Learners.supports(learner, Task.CLASSIFICATION)
          && Models.create(learner, segment).observes()) {
        for (String set : List.of("segment", "digits", "wdbc", "spam", "pendigits", "twonorm")) {
          Data data = Data.read(folder, set);
          System.out.printf(
              Locale.ROOT,
              "%s, %s: %.1f / %.1f%n",
              learner,
              set,
              mean(learner + " unlabelled=0", data, 0, 0.05),
              mean(learner, data, 0, 0.05));
        }
      }
    }
  }

  private static String cleanAndNoisy(String learner, Data data, double noise) {
    return String.format(
        Locale.ROOT, "%.1f / %.1f", mean(learner, data, 0, 1), mean(learner, data, noise, 1));
  }

  private static double mean(String learner, Data data, double noise, double labelled) {
    return Report.mean(
        data.size() > 15_000 ? 1 : RUNS, run -> run(learner, data, noise, labelled, run).score());
  }

  private static Result run(String learner, Data data, double noise, double labelled, int run) {
    Random random = Report.random(run);
    Data clean = data.shuffled(random);
    Data given =
        spoilt(clean, noise, random)
            .mapTargets(y -> random.nextDouble() < labelled ? y : Double.NaN);
    Model model = Models.create(learner, data);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    double[] answers = Models.testThenTrain(model, given);
    double microseconds = (threads.getCurrentThreadCpuTime() - start) / 1e3 / data.size();
    int half = data.size() / 2;
    return new Result(
        clean.from(half).score(i -> answers[half + i]), microseconds, model.toBytes().length);
  }

  /** A wrong class, or a target that is off by 5 to 10 deviations. */
  private static Data spoilt(Data data, double share, Random random) {
    double deviation = Data.deviation(data.y());
    return data.classes() > 0
        ? data.flipped(share, random)
        : data.mapTargets(
            y ->
                random.nextDouble() < share
                    ? y + (random.nextBoolean() ? deviation : -deviation) * random.nextDouble(5, 10)
                    : y);
  }
}
