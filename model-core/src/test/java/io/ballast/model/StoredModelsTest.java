package io.ballast.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Models that were saved earlier must load, and answer as they did. To write them anew, run {@code
 * mvn -q -pl model-core test -Dtest=StoredModelsTest -Dballast.rewrite}. That is for a new learner
 * or an unreleased format: the files of a release must stay as they are.
 */
class StoredModelsTest {
  private static final Path FOLDER = Path.of("src/test/resources/stored-models");

  @ParameterizedTest
  @MethodSource("io.ballast.model.Subject#all")
  void loadsAndAnswersAsRecorded(Subject subject) throws IOException {
    Path stored = FOLDER.resolve(subject + ".model.gz");
    Path recorded = FOLDER.resolve(subject + ".txt");
    if (System.getProperty("ballast.rewrite") != null) {
      Model model = small(subject);
      Files.createDirectories(FOLDER);
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(stored))) {
        out.write(model.toBytes());
      }
      Files.write(recorded, answers(model));
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(stored))) {
      Model model = Model.fromBytes(in.readAllBytes());
      assertThat(answers(model)).isEqualTo(Files.readAllLines(recorded));
      Example.teach(model, Example.stream(subject.task(), 300, 3));
      assertThat(Example.error(model, Example.stream(subject.task(), 100, 4))).isLessThan(0.5);
    }
  }

  private static Model small(Subject subject) {
    Model model =
        Model.create(
            subject.settingsWith(
                Map.of("model.nodes", "8", "model.budget", "12", "model.landmarks", "12")));
    Example.stream(subject.task(), 10, 5).forEach(row -> model.observe(row.sample()));
    Example.teach(model, Example.noisy(subject.task(), 70, 1));
    return model;
  }

  /** In hexadecimal, since the decimal form of a double differs between JDKs. */
  private static List<String> answers(Model model) {
    return Example.stream(model.task(), 4, 2).stream()
        .map(row -> model.predict(row.sample()))
        .map(
            prediction ->
                model.task() == Task.REGRESSION
                    ? Stream.of(
                        prediction.value().orElseThrow().number().orElseThrow(),
                        prediction.interval().orElseThrow().high())
                    : prediction.probabilities().values().stream())
        .map(numbers -> numbers.map(Double::toHexString).collect(joining(" ")))
        .toList();
  }
}
