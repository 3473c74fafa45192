package io.ballast.app.input;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.model.Sample;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Turns nested JSON into features, named by their path with dots between its parts. */
final class Flattener {
  private final Sample.Builder features = Sample.builder();
  private final List<JsonPointer> leftOut;

  private boolean empty = true;

  Flattener(List<JsonPointer> leftOut) {
    this.leftOut = leftOut;
  }

  /** Adds all that lies at a pointer, but for what is left out. */
  Flattener add(JsonNode message, JsonPointer at, String name) {
    List<JsonPointer> below = leftOut;
    for (JsonPointer rest = at; !rest.matches(); rest = rest.tail()) {
      below = descend(below, rest.getMatchingProperty());
    }
    walk(name, message.at(at), below);
    return this;
  }

  /** The name of the feature at a pointer. */
  static String name(JsonPointer pointer) {
    return Stream.iterate(pointer, rest -> !rest.matches(), JsonPointer::tail)
        .map(JsonPointer::getMatchingProperty)
        .collect(joining("."));
  }

  boolean isEmpty() {
    return empty;
  }

  Sample sample() {
    return features.build();
  }

  private void walk(String name, JsonNode node, List<JsonPointer> excluded) {
    if (node.isMissingNode()
        || (!excluded.isEmpty() && excluded.stream().anyMatch(JsonPointer::matches))) {
      return;
    }
    empty &= node.isContainerNode();
    if (node.isObject()) {
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        child(name, field.getKey(), field.getValue(), excluded);
      }
    } else if (node.isArray()) {
      for (int i = 0; i < node.size(); i++) {
        child(name, Integer.toString(i), node.get(i), excluded);
      }
    } else if (node.isNumber()) {
      features.add(name, node.doubleValue());
    } else {
      features.add(name, node.isNull() ? "" : node.asText());
    }
  }

  private void child(String parent, String part, JsonNode node, List<JsonPointer> excluded) {
    walk(parent.isEmpty() ? part : parent + "." + part, node, descend(excluded, part));
  }

  /** What is left of the pointers that lead through a field. */
  private static List<JsonPointer> descend(List<JsonPointer> pointers, String part) {
    return pointers.isEmpty()
        ? pointers
        : pointers.stream()
            .map(pointer -> pointer.matches() ? pointer : pointer.matchProperty(part))
            .filter(Objects::nonNull)
            .toList();
  }
}
