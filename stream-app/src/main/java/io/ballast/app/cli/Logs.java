package io.ballast.app.cli;

import ch.qos.logback.classic.Level;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The libraries' logs are off, as {@code logback.xml} has them, but for a service that has started.
 */
final class Logs {
  private Logs() {}

  /** Lets Kafka's own errors through, or everything that it has to say. */
  static void hearKafka(boolean verbose) {
    if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)
        instanceof ch.qos.logback.classic.Logger root) {
      root.setLevel(verbose ? Level.INFO : Level.ERROR);
    }
  }
}
