package io.ballast.benchmarks.peers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A data set at a level of noise.
 *
 * @param noise the share of flipped classes or outlying targets
 */
public record Case(String name, double noise) {
  private static final Set<String> ORDERED =
      Set.of("electricity", "weather", "outdoor", "keystroke", "covertype", "bike", "phishing");

  /** The cases of the recorded comparison. */
  static final List<Case> COMPARED =
      cleanAndNoisy(
          "letter pendigits magic04 segment spam electricity weather outdoor keystroke covertype",
          "abalone california bike");

  /** Cases on which no default was ever tuned. */
  static final List<Case> HELD_OUT =
      cleanAndNoisy(
          "phishing twonorm digits german vehicle pima australian wdbc ionosphere sonar glass",
          "concrete boston autompg");

  private static List<Case> cleanAndNoisy(String classes, String numbers) {
    return Stream.concat(pairs(classes, 0.2), pairs(numbers, 0.1)).toList();
  }

  private static Stream<Case> pairs(String names, double noise) {
    return Stream.of(names.split(" "))
        .flatMap(name -> Stream.of(new Case(name, 0), new Case(name, noise)));
  }

  /** The folder that a benchmark's first argument names. Without one it ends the program. */
  public static Path folder(String[] arguments) {
    if (arguments.length == 0 || !Files.isDirectory(Path.of(arguments[0]))) {
      System.err.println("Name the folder of the data sets; benchmarks/README.md lists them.");
      System.exit(2);
    }
    return Path.of(arguments[0]);
  }

  public Rows rows(Path folder) {
    Noise random = new Noise(1);
    Rows rows = Rows.read(folder, name);
    return random.spoil(ORDERED.contains(name) ? rows : random.shuffle(rows), noise);
  }

  @Override
  public String toString() {
    return noise == 0 ? name : name + " " + Math.round(100 * noise) + "%";
  }
}
