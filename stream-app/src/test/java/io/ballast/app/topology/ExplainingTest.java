package io.ballast.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ballast.app.config.Topic;
import io.ballast.app.message.Json;
import io.ballast.app.testing.Cli;
import io.ballast.app.testing.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExplainingTest {
  private static final List<ObjectNode> SAMPLES = Samples.classes(150, 1);

  @Test
  void theServiceAndEvaluateNameTheSameNeighbours() {
    Path file = Samples.file(SAMPLES);
    Path out = file.resolveSibling("predictions.jsonl");
    Cli.run(
            "evaluate",
            file,
            "--predictions",
            out,
            "--set=model.explain=true",
            "--set=model.embed=true")
        .succeeded();
    try (Driver driver = new Driver("model.explain=true", "model.embed=true")) {
      List<JsonNode> predictions = driver.send(Topic.SAMPLES, SAMPLES).messages(Topic.PREDICTIONS);

      assertThat(predictions).isEqualTo(Samples.read(out));
      assertThat(predictions.get(149).get("embedding")).hasSize(5);
      assertThat(predictions.get(149).get("neighbours"))
          .hasSize(5)
          .allSatisfy(
              neighbour -> {
                int row = Integer.parseInt(neighbour.get("id").asText().substring(1));
                assertThat(neighbour.get("label")).isEqualTo(SAMPLES.get(row).get("label"));
                assertThat(neighbour.get("trust").asDouble())
                    .isCloseTo(predictions.get(row).get("label_trust").asDouble(), within(0.0051));
              });
    }
  }

  @Test
  void aLateSuspectHasNeighboursThatCameAfterItsSample() {
    try (Driver driver = new Driver("model.explain=2")) {
      List<ObjectNode> late = SAMPLES.subList(20, 150);
      driver.send(Topic.SAMPLES, SAMPLES.subList(0, 20));
      driver.send(Topic.SAMPLES, late.stream().map(Samples::unlabelled).toList());
      driver.send(Topic.LABELS, late.stream().map(Samples::lateLabel).toList());

      List<JsonNode> suspects = driver.messages(Topic.SUSPECTS);
      assertThat(suspects)
          .hasSizeGreaterThan(2)
          .allSatisfy(
              suspect ->
                  assertThat(suspect.get("neighbours").findValues("id"))
                      .hasSize(2)
                      .doesNotContain(suspect.get("id")));
      assertThat(suspects.get(suspects.size() - 1).get("neighbours").findValuesAsText("id"))
          .anyMatch(id -> Integer.parseInt(id.substring(1)) >= 20);
    }
  }

  @Test
  void anIdComesBackInItsType() {
    try (Driver driver = new Driver("model.explain=1")) {
      driver.send(Topic.SAMPLES, "{'id':7,'features':[1],'label':true}", "{'features':[1]}");

      assertThat(driver.messages(Topic.PREDICTIONS).get(1).get("neighbours").toString())
          .startsWith("[{\"id\":7,\"label\":true,\"distance\":0.0,");
    }
  }

  @Test
  void theLongestNamesAndTheWidestRowsStillFitBesideTheLongestKey() {
    try (Driver driver = new Driver("model.learner=knn", "model.explain=50", "model.embed=true")) {
      Random random = new Random(1);
      for (int row = 0; row < 52; row++) {
        String name = "\u0001".repeat(1020) + row;
        ObjectNode sample = Json.MAPPER.createObjectNode().put("id", name).put("label", name);
        random.doubles(2000).forEach(sample.putArray("features")::add);
        driver.send(Topic.SAMPLES, List.of(sample));
      }

      byte[] last = driver.records(Topic.PREDICTIONS).get(51).value();
      assertThat(last.length).isLessThan(1_000_000 - 512 * 1024);
      assertThat(Json.parse(last).get("neighbours").size()).isBetween(5, 49);
      assertThat(Json.parse(last).get("embedding")).hasSize(2000);
    }
  }
}
