package io.ballast.benchmarks.peers;

import static java.util.Objects.requireNonNull;

import io.ballast.model.Label;
import io.ballast.model.Model;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The default learner's speed beside MOA's, in one run: rows a CPU second of the thread that
 * predicts and learns, at the better of two passes, without parsing or garbage collection.
 */
public final class Speed {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final int PASSES = 2;

  private Speed() {}

  public static void main(String[] arguments) {
    Path folder = Case.folder(arguments);
    Table.start(
        "Stream",
        "`auto`, rows a second",
        "Peer",
        "Its rows a second",
        "Ratio",
        "Saved model, MB",
        "Longest step, ms");
    double product =
        beside(folder, "letter", Peer.SAM_KNN)
            * beside(folder, "electricity", Peer.ARF)
            * beside(folder, "weather", Peer.SRP);
    System.out.println("\nGeometric mean of the ratios: " + Table.fixed(Math.cbrt(product), 1));
    Table.start("Features", "Microseconds a row", "Saved model, MB");
    for (int features : new int[] {10, 100, 1000}) {
      Rows rows = Synthetic.plane(20_000, features, new Noise(1));
      Model model = Run.model(rows, Map.of());
      Table.row(
          features,
          Table.fixed(1e6 * seconds(() -> teach(model, rows)) / rows.size(), 0),
          megabytes(model));
    }
    Table.start("Rows learnt", "Microseconds a row, of the last 100,000");
    Noise noise = new Noise(1);
    Model model = Model.create();
    for (int part = 1; part <= 10; part++) {
      Rows rows = noise.spoil(Synthetic.plane(100_000, 10, noise), 0.2);
      double seconds = seconds(() -> teach(model, rows));
      if (part <= 2 || part == 10) {
        Table.row(
            Table.fixed((double) model.learned(), 0), Table.fixed(1e6 * seconds / rows.size(), 1));
      }
    }
  }

  private static double beside(Path folder, String name, Peer peer) {
    Rows rows = new Case(name, 0.2).rows(folder);
    Supplier<double[]> theirs = peer.prepare(rows);
    double ours = 0;
    double peers = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      ours = Math.max(ours, rows.size() / seconds(() -> teach(Run.model(rows, Map.of()), rows)));
      peers = Math.max(peers, rows.size() / seconds(() -> requireNonNull(theirs.get())));
    }
    Model model = Run.model(rows, Map.of());
    double longest =
        IntStream.range(0, rows.size())
            .mapToDouble(row -> seconds(() -> teach(model, rows, row)))
            .max()
            .orElseThrow();
    Table.row(
        name + " 20%",
        Table.fixed(ours, 0),
        peer.title(),
        Table.fixed(peers, 0),
        Table.fixed(ours / peers, 1),
        megabytes(model),
        Table.fixed(1000 * longest, 0));
    return ours / peers;
  }

  private static String megabytes(Model model) {
    return Table.fixed(model.toBytes().length / 1e6, 1);
  }

  private static void teach(Model model, Rows rows) {
    for (int row = 0; row < rows.size(); row++) {
      teach(model, rows, row);
    }
  }

  private static void teach(Model model, Rows rows, int row) {
    model.learn(rows.samples().get(row), Label.of((long) rows.labels()[row]));
  }

  private static double seconds(Runnable work) {
    long start = THREADS.getCurrentThreadCpuTime();
    work.run();
    return (THREADS.getCurrentThreadCpuTime() - start) / 1e9;
  }
}
