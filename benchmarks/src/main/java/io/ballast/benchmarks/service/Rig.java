package io.ballast.benchmarks.service;

import io.ballast.app.broker.Ports;
import io.ballast.app.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A broker and a service, each a process of {@code ./ballast}, in a temporary folder. */
final class Rig implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  final Path folder;
  final Config config;
  private final Map<String, String> settings = new HashMap<>();
  private final int brokerPort = Ports.free();
  private @Nullable Process broker;
  private @Nullable Process service;
  private int starts;

  Rig(Map<String, String> more) throws IOException {
    folder = Files.createTempDirectory("ballast-rig");
    settings.put("kafka.bootstrap.servers", "127.0.0.1:" + brokerPort);
    settings.put("state-dir", stateFolder().toString());
    settings.put("http.port", String.valueOf(Ports.free()));
    settings.putAll(more);
    config = Config.of(settings);
  }

  Path stateFolder() {
    return folder.resolve("state");
  }

  Path brokerFolder() {
    return folder.resolve("broker");
  }

  void startBroker() throws IOException {
    broker =
        start(
            List.of(
                "broker", "--port", String.valueOf(brokerPort), "--dir", brokerFolder().toString()),
            "-Xmx1g");
  }

  /** Starts the service, and waits until it is ready. */
  Process startService(String javaOptions) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("run", "--verbose"));
    settings.forEach((key, value) -> arguments.add("--set=" + key + "=" + value));
    service = start(arguments, javaOptions);
    return service;
  }

  void killBroker() {
    kill(broker);
  }

  void killService() {
    kill(service);
  }

  private Process start(List<String> arguments, String javaOptions) throws IOException {
    Path out = folder.resolve(++starts + "-" + arguments.get(0) + ".out");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(System.getProperty("ballast.root") + "/ballast"),
                        arguments.stream())
                    .toList())
            .redirectOutput(out.toFile())
            .redirectError(folder.resolve(starts + "-" + arguments.get(0) + ".log").toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    Process process = builder.start();
    for (long end = System.nanoTime() + PATIENCE.toNanos();
        !Files.readString(out).contains("is ready");
        pause(50)) {
      if (!process.isAlive() || System.nanoTime() > end) {
        kill(process);
        throw new IOException("'" + arguments.get(0) + "' did not start; its log is in " + folder);
      }
    }
    return process;
  }

  private static void kill(@Nullable Process process) {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  static void pause(long millis) {
    LockSupport.parkNanos(Duration.ofMillis(millis).toNanos());
  }

  /** Deletes a folder with all that is in it. */
  static void delete(Path folder) throws IOException {
    org.apache.kafka.common.utils.Utils.delete(folder.toFile());
  }

  /** Ends both processes, and leaves the folder, which has their logs. */
  @Override
  public void close() {
    killService();
    killBroker();
  }
}
