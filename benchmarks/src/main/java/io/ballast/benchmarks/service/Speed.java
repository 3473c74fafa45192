package io.ballast.benchmarks.service;

import io.ballast.app.client.Cluster;
import io.ballast.app.client.Publisher;
import io.ballast.app.client.TopicReader;
import io.ballast.app.config.Config;
import io.ballast.app.config.Topic;
import io.ballast.app.demo.LetterStream;
import io.ballast.app.message.Messages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The service beside {@link PassThrough}, on one broker: samples a second from a backlog, and the
 * time from publishing to a committed answer at 1,000 samples a second. Arguments: the learners
 * (ro-elm and auto).
 */
public final class Speed {
  private static final String PASS_THROUGH = "pass-through";
  private static final String JAVA_OPTIONS = "-Xmx1g";
  private static final int BACKLOG = 500_000;

  /** The first part of the backlog warms the JVM up, and is not timed. */
  private static final int WARM_UP = 200_000;

  private static final int PACED = 10_000;

  private final List<byte[]> messages =
      LetterStream.samples().stream().map(sample -> Messages.sample(sample, Map.of())).toList();

  private record Result(double rate, double medianMillis, double tailMillis) {}

  private Speed() {}

  public static void main(String[] arguments) throws IOException {
    List<String> subjects =
        new ArrayList<>(arguments.length > 0 ? List.of(arguments) : List.of("ro-elm", "auto"));
    subjects.add(0, PASS_THROUGH);
    Rig rig = new Rig(Map.of());
    try (rig) {
      rig.startBroker();
      System.out.println(
          "| | Samples a second | Of pass-through | Latency p50, ms | p99, ms | p99 of pass-through |");
      List<Result> results = new ArrayList<>();
      for (String subject : subjects) {
        Result result = new Speed().measure(rig, subject);
        results.add(result);
        System.out.printf(
            Locale.ROOT,
            "| %s | %,.0f | %.2f | %.0f | %.0f | %.2f |%n",
            subject,
            result.rate(),
            result.rate() / results.get(0).rate(),
            result.medianMillis(),
            result.tailMillis(),
            result.tailMillis() / results.get(0).tailMillis());
      }
    }
    Rig.delete(rig.folder);
  }

  private Result measure(Rig rig, String subject) throws IOException {
    Config config = rig.config.with("name", subject);
    try (Cluster cluster = Cluster.connect(config);
        Publisher samples = new Publisher(cluster, config.topic(Topic.SAMPLES))) {
      Stream.of(Topic.SAMPLES, Topic.PREDICTIONS)
          .forEach(topic -> cluster.ensure(config.topic(topic), 1, Map.of()));
      IntStream.range(0, BACKLOG)
          .forEach(row -> samples.send(null, messages.get(row % messages.size())));
      samples.flush();
      if (subject.equals(PASS_THROUGH)) {
        rig.startInstead(PassThrough.class, JAVA_OPTIONS, "name=" + subject);
      } else {
        rig.startService(JAVA_OPTIONS, "name=" + subject, "model.learner=" + subject);
      }
      try (TopicReader answers = cluster.read(config.topic(Topic.PREDICTIONS))) {
        long[] drained = arrivals(answers, BACKLOG);
        long[] sent = new long[PACED];
        CompletableFuture<Void> pacing = CompletableFuture.runAsync(() -> pace(samples, sent));
        long[] answered = arrivals(answers, PACED);
        pacing.join();
        double[] millis =
            IntStream.range(0, PACED)
                .mapToDouble(row -> (double) (answered[row] - sent[row]) / 1e6)
                .sorted()
                .toArray();
        return new Result(
            (BACKLOG - WARM_UP) * 1e9 / (double) (drained[BACKLOG - 1] - drained[WARM_UP]),
            millis[PACED / 2],
            millis[PACED * 99 / 100]);
      } finally {
        rig.killService();
      }
    }
  }

  private void pace(Publisher samples, long[] sent) {
    long start = System.nanoTime();
    for (int row = 0; row < sent.length; row++) {
      LockSupport.parkNanos(start + row * 1_000_000L - System.nanoTime());
      sent[row] = System.nanoTime();
      samples.send(null, messages.get(row));
    }
    samples.flush();
  }

  /** When each of the next answers came. */
  private static long[] arrivals(TopicReader answers, int count) {
    LongStream.Builder times = LongStream.builder();
    for (AtomicInteger left = new AtomicInteger(count); left.get() > 0; ) {
      answers
          .poll()
          .forEach(
              record -> {
                times.add(System.nanoTime());
                left.decrementAndGet();
              });
    }
    return times.build().toArray();
  }
}
