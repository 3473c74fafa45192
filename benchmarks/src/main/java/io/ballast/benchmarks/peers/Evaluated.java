package io.ballast.benchmarks.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.ballast.app.cli.Ballast;
import io.ballast.internal.text.Numerals;
import io.ballast.model.Sample;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A stream as a CSV file, with its given and its true labels, under {@code ballast evaluate}. */
final class Evaluated {
  private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

  private final Path file;

  Evaluated(Rows rows) throws IOException {
    file = Files.createTempFile("ballast-speed", ".csv");
    file.toFile().deleteOnExit();
    Sample first = rows.samples().get(0);
    List<String> lines = new ArrayList<>();
    lines.add(cells(first, first::name) + ",label,truth");
    for (int row = 0; row < rows.size(); row++) {
      Sample sample = rows.samples().get(row);
      lines.add(
          cells(sample, f -> Numerals.plain(sample.number(f)))
              + (",c" + (int) rows.labels()[row])
              + (",c" + (int) rows.truths()[row]));
    }
    Files.write(file, lines);
  }

  private static String cells(Sample sample, IntFunction<String> cell) {
    return IntStream.range(0, sample.size()).mapToObj(cell).collect(joining(","));
  }

  /** Runs the command in this JVM. */
  void run(String learner) {
    int status =
        Ballast.execute(
            new PrintWriter(Writer.nullWriter()),
            new PrintWriter(System.err, true, UTF_8),
            "evaluate",
            file.toString(),
            "--learner=" + learner);
    if (status != 0) {
      throw new IllegalStateException("evaluate failed on " + file);
    }
  }

  /**
   * Runs {@code ./ballast evaluate}, and gives the CPU seconds of that process from start to end.
   */
  double secondsOfNewProcess() throws IOException {
    Process shell =
        new ProcessBuilder(
                "bash",
                "-c",
                "\"$0\" evaluate \"$1\" >/dev/null && LC_ALL=C times",
                System.getProperty("ballast.root") + "/ballast",
                file.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    return TIME.matcher(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .results()
        .map(time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
        .reduce(Double::sum)
        .orElseThrow(() -> new IOException("evaluate failed on " + file));
  }
}
