package io.ballast.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The published JSON Schemas. */
public final class Schemas {
  private static final Map<String, JsonSchema> LOADED = new ConcurrentHashMap<>();

  private Schemas() {}

  /** Checks a message, and that the schema names every field of it. */
  public static JsonNode valid(String name, JsonNode message) {
    JsonSchema schema = LOADED.computeIfAbsent(name, Schemas::load);
    assertThat(schema.validate(message)).as(message.toString()).isEmpty();
    assertThat(message.fieldNames())
        .toIterable()
        .allMatch(schema.getSchemaNode().get("properties")::has);
    return message;
  }

  private static JsonSchema load(String name) {
    try {
      return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
          .getSchema(Files.readString(Path.of("..", "schemas", name + ".schema.json")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
