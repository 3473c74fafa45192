package io.ballast.app.service;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ballast.app.config.Topic;
import io.ballast.app.testing.BallastProcess;
import io.ballast.app.testing.Cli;
import io.ballast.app.testing.Deployment;
import io.ballast.app.testing.Samples;
import io.ballast.app.testing.Scratch;
import io.ballast.model.Learners;
import io.ballast.model.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EveryLearnerTest {
  /** All run as shadows of one model, whose bytes hold the whole state of each. */
  @ParameterizedTest
  @EnumSource(Task.class)
  @Execution(CONCURRENT)
  void isTheSameAfterARestartInTheMiddleOfItsWindow(Task task) throws Exception {
    List<ObjectNode> all =
        task == Task.REGRESSION ? Samples.numbers(900, 1) : Samples.classes(900, 1);
    List<ObjectNode> samples =
        IntStream.range(0, all.size())
            .mapToObj(row -> row % 4 == 3 ? Samples.unlabelled(all.get(row)) : all.get(row))
            .toList();
    String shadows =
        "model.shadows="
            + Learners.names().stream()
                .filter(name -> Learners.supports(name, task))
                .collect(joining(","));
    Path saved = Scratch.folder("models").resolve("saved");
    Path exported = saved.resolveSibling("exported");
    Cli.run(
            "evaluate",
            Samples.file(samples),
            "--save",
            saved,
            "--set",
            shadows,
            "--set",
            "model.task=" + task)
        .succeeded();

    try (Deployment ballast = new Deployment(shadows, "model.task=" + task)) {
      try (BallastProcess process = ballast.spawn()) {
        process.awaitOutput("is ready");
        ballast.send(Topic.SAMPLES, Samples.lines(samples.subList(0, 557)));
        ballast.records(Topic.PREDICTIONS, 557);
      }
      ballast.start();
      ballast.send(Topic.SAMPLES, Samples.lines(samples.subList(557, 900)));
      ballast.records(Topic.PREDICTIONS, 900);
      ballast.cli("model", "snapshot").succeeded();
      ballast.cli("model", "export", "--out", exported).succeeded();
    }
    assertThat(Files.mismatch(saved, exported)).isEqualTo(-1);
  }
}
