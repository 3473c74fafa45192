package io.ballast.benchmarks.service;

import io.ballast.benchmarks.peers.Case;
import io.ballast.benchmarks.peers.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Samples a second with one stream thread and with two, for a model on each of many keys. The
 * arguments are the data folder, and then any learners.
 */
public final class Threads {
  private static final int BACKLOG = 1_200_000;
  private static final String PARTITIONS = "8";

  /** Their number shares no factor with the stream's length, so each model sees every row. */
  private static final List<String> KEYS = IntStream.range(0, 31).mapToObj(k -> "k" + k).toList();

  private Threads() {}

  public static void main(String[] arguments) throws IOException {
    List<byte[]> messages = new Case("letter", 0.2).rows(Case.folder(arguments)).messages();
    List<String> learners =
        arguments.length > 1 ? Stream.of(arguments).skip(1).toList() : List.of("auto");
    Table.start("Learner", "One thread, samples a second", "Two threads", "Ratio");
    Rig rig = new Rig(Map.of("partitions", PARTITIONS, "model.per", "key"));
    try (rig) {
      rig.startBroker();
      for (String learner : learners) {
        double one = rate(rig, messages, learner, 1);
        double two = rate(rig, messages, learner, 2);
        Table.row(
            "`" + learner + "`",
            Table.fixed(one, 0),
            Table.fixed(two, 0),
            Table.fixed(two / one, 2));
      }
    }
    Rig.delete(rig.folder);
  }

  private static double rate(Rig rig, List<byte[]> messages, String learner, int threads)
      throws IOException {
    String name = learner + "-" + threads;
    try (Load load = new Load(rig.config.with("name", name), messages, KEYS)) {
      load.publish(BACKLOG);
      rig.startService(
          "-Xmx2g",
          "name=" + name,
          "model.learner=" + learner,
          "kafka.num.stream.threads=" + threads);
      return load.drain(BACKLOG);
    } finally {
      rig.killService();
    }
  }
}
