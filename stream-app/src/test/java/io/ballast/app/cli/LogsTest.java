package io.ballast.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.config.Topic;
import io.ballast.app.message.Json;
import io.ballast.app.testing.BallastProcess;
import io.ballast.app.testing.Deployment;
import io.ballast.app.testing.Samples;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogsTest {
  @Test
  void aWholeRunLogsAFewLinesOfJsonAndNeverTheToken() throws Exception {
    try (Deployment deployment = new Deployment("log.format=json", "http.token=sesame")) {
      BallastProcess service = deployment.spawn().awaitOutput("Ballast is ready");
      deployment.send(Topic.SAMPLES, Samples.lines(Samples.classes(200, 1)));
      deployment.send(Topic.SAMPLES, "not\nJSON");
      deployment.records(Topic.PREDICTIONS, 200);
      assertThat(service.terminate()).isZero();

      List<JsonNode> lines =
          service.output().lines().map(line -> Json.parse(line.getBytes(UTF_8))).toList();
      assertThat(service.output())
          .doesNotContain("sesame")
          .contains("\"message\":\"Ballast has stopped.\"");
      assertThat(lines)
          .hasSizeLessThan(6)
          .allSatisfy(
              line -> assertThat(Instant.parse(line.get("time").asText())).isBefore(Instant.now()));
    }
  }

  @Test
  void theSentenceThatEndsAFailedRunIsJsonToo() throws Exception {
    try (Deployment deployment = new Deployment("log.format=json", "input.topics=absent")) {
      BallastProcess service = deployment.spawn();
      assertThat(service.awaitExit()).isEqualTo(1);

      JsonNode line = Json.parse(service.output().getBytes(UTF_8));
      assertThat(line.get("level").asText()).isEqualTo("ERROR");
      assertThat(line.get("message").asText()).startsWith("There is no topic 'absent'");
    }
  }
}
