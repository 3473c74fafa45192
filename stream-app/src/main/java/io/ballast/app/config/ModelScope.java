package io.ballast.app.config;

import com.fasterxml.jackson.core.JsonPointer;
import java.util.Optional;

/** What has a model of its own: the value of {@code model.per}. */
public sealed interface ModelScope {
  /** The name of the one model that learns everything. */
  String ALL = "all";

  /** Everything. */
  record All() implements ModelScope {}

  /** Each record key. */
  record Key() implements ModelScope {}

  /** Each input partition, by its number. */
  record Partition() implements ModelScope {}

  /** Each value of a field. */
  record Field(JsonPointer pointer) implements ModelScope {}

  static Optional<ModelScope> parse(String text) {
    return switch (text) {
      case ALL -> Optional.of(new All());
      case "key" -> Optional.of(new Key());
      case "partition" -> Optional.of(new Partition());
      default ->
          text.matches("/.+")
              ? Optional.of(new Field(JsonPointer.compile(text)))
              : Optional.empty();
    };
  }
}
