package io.ballast.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.cli.Ballast;
import io.ballast.app.message.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command printed, and how it ended. */
public record Cli(int status, String out, String err) {
  /** Runs a command that ends by itself, in this process. */
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Ballast.execute(
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  public Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Checks that it ended with a status and one sentence, which holds some words. */
  public void failed(int expected, String... words) {
    assertThat(err).hasLineCount(1).contains(words).doesNotContain("Exception");
    assertThat(status).as(err).isEqualTo(expected);
  }

  public JsonNode json() {
    return Json.parse(succeeded().out.getBytes(UTF_8));
  }
}
