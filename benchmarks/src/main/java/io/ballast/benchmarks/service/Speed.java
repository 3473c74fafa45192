package io.ballast.benchmarks.service;

import io.ballast.benchmarks.peers.Case;
import io.ballast.benchmarks.peers.Table;
import io.ballast.model.Learners;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The service beside {@link PassThrough}, on one broker: samples a second from a backlog, and the
 * time from publishing to a committed answer at 1,000 samples a second. After the data folder come
 * any learners, streams, and settings as key=value.
 */
public final class Speed {
  private static final String PASS_THROUGH = "pass-through";
  private static final String JAVA_OPTIONS = "-Xmx1g";
  private static final int BACKLOG = 1_600_000;
  private static final int PACED = 10_000;

  private record Result(double rate, double medianMillis, double tailMillis) {}

  private Speed() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Case.folder(arguments);
    List<String> words = Stream.of(arguments).skip(1).toList();
    List<String> learners = only(words, Learners.names()::contains, "ro-elm", "auto");
    List<String> settings = only(words, word -> word.contains("="));
    List<String> streams =
        only(
            words,
            word -> !learners.contains(word) && !settings.contains(word),
            "electricity",
            "weather",
            "letter");
    Table.start(
        "Stream",
        "Topology",
        "Samples a second",
        "Of pass-through",
        "Latency p50, ms",
        "p99, ms",
        "Of pass-through");
    Rig rig = new Rig(Map.of());
    try (rig) {
      rig.startBroker();
      for (String stream : streams) {
        Case of = new Case(stream, 0.2);
        List<byte[]> messages = of.rows(folder).messages();
        Result base = measure(rig, messages, stream, PASS_THROUGH, settings);
        print(of, PASS_THROUGH, base, base);
        for (String learner : learners) {
          print(of, "`" + learner + "`", measure(rig, messages, stream, learner, settings), base);
        }
      }
    }
    Rig.delete(rig.folder);
  }

  private static List<String> only(List<String> words, Predicate<String> kind, String... usual) {
    List<String> chosen = words.stream().filter(kind).toList();
    return chosen.isEmpty() ? List.of(usual) : chosen;
  }

  private static Result measure(
      Rig rig, List<byte[]> messages, String stream, String subject, List<String> settings)
      throws IOException {
    String name = stream + "-" + subject;
    Stream<String> all = Stream.concat(Stream.of("name=" + name), settings.stream());
    try (Load load = new Load(rig.config.with("name", name), messages, List.of())) {
      load.publish(BACKLOG);
      if (subject.equals(PASS_THROUGH)) {
        rig.startInstead(PassThrough.class, JAVA_OPTIONS, all.toArray(String[]::new));
      } else {
        rig.startService(
            JAVA_OPTIONS,
            Stream.concat(all, Stream.of("model.learner=" + subject)).toArray(String[]::new));
      }
      double rate = load.drain(BACKLOG);
      double[] millis = load.latencies(PACED);
      return new Result(rate, millis[PACED / 2], millis[PACED * 99 / 100]);
    } finally {
      rig.killService();
    }
  }

  private static void print(Case of, String subject, Result result, Result base) {
    Table.row(
        of,
        subject,
        Table.fixed(result.rate(), 0),
        Table.fixed(result.rate() / base.rate(), 2),
        Table.fixed(result.medianMillis(), 0),
        Table.fixed(result.tailMillis(), 0),
        Table.fixed(result.tailMillis() / base.tailMillis(), 2));
  }
}
