package io.ballast.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.ballast.app.config.Config;
import io.ballast.app.config.Keys;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The libraries' logs are off, as {@code logback.xml} has them, but for a service that has started.
 */
final class Logs {
  private static final Logger LOG = LoggerFactory.getLogger("io.ballast");

  private Logs() {}

  /** Lets Kafka's own errors through, or everything that it has to say. */
  static void hearKafka(boolean verbose) {
    if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)
        instanceof ch.qos.logback.classic.Logger root) {
      root.setLevel(verbose ? Level.INFO : Level.ERROR);
    }
  }

  /**
   * Applies {@code log.format}.
   *
   * @return where the service's own announcements go: in JSON they are log lines too
   */
  static Consumer<String> configure(Config config, PrintWriter out) {
    if (config.get(Keys.LOG_FORMAT) == Keys.LogFormat.TEXT) {
      return out::println;
    }
    if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)
            instanceof ch.qos.logback.classic.Logger root
        && root.getAppender("stderr") instanceof OutputStreamAppender<ILoggingEvent> stderr) {
      LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
      encoder.setLayout(new JsonLogLayout());
      encoder.setCharset(UTF_8);
      stderr.setEncoder(encoder);
    }
    return LOG::info;
  }
}
