package io.ballast.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import io.ballast.app.message.Json;

/** One JSON object a line. */
final class JsonLogLayout extends LayoutBase<ILoggingEvent> {
  @Override
  public String doLayout(ILoggingEvent event) {
    byte[] line =
        Json.object(
            json -> {
              json.writeStringField(
                  "time",
                  event.getInstant().truncatedTo(java.time.temporal.ChronoUnit.MILLIS).toString());
              json.writeStringField("level", event.getLevel().toString());
              json.writeStringField("logger", event.getLoggerName());
              json.writeStringField("thread", event.getThreadName());
              json.writeStringField("message", event.getFormattedMessage());
              if (event.getThrowableProxy() != null) {
                json.writeStringField(
                    "error", ThrowableProxyUtil.asString(event.getThrowableProxy()));
              }
            });
    return new String(line, UTF_8) + "\n";
  }
}
