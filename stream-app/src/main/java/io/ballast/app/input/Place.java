package io.ballast.app.input;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.message.Origin;

/** Where a value lies in a record. */
public sealed interface Place {
  /** The value there, or a missing node. */
  JsonNode find(JsonNode message, Origin origin);

  /** A field of the message. */
  record Field(JsonPointer pointer) implements Place {
    @Override
    public JsonNode find(JsonNode message, Origin origin) {
      return message.at(pointer);
    }

    @Override
    public String toString() {
      return pointer.toString();
    }
  }

  static Place field(String name) {
    return new Field(JsonPointer.empty().appendProperty(name));
  }
}
