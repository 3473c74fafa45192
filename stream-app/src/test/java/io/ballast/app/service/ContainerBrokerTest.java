package io.ballast.app.service;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

class ContainerBrokerTest extends OnAnyBroker {
  private static KafkaContainer kafka;

  @BeforeAll
  static void startKafka() {
    boolean installed =
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
    if (!installed || !DockerClientFactory.instance().isDockerAvailable()) {
      System.err.println(
          "There is no Docker, so the tests on Testcontainers' Kafka are skipped. They still run on the embedded broker.");
      Assumptions.abort("there is no Docker");
    }
    kafka = new KafkaContainer("apache/kafka:4.1.0");
    kafka.start();
  }

  @AfterAll
  static void stopKafka() {
    if (kafka != null) {
      kafka.stop();
    }
  }

  @Override
  String broker() {
    return kafka.getBootstrapServers();
  }
}
