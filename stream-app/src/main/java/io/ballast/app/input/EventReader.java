package io.ballast.app.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.config.ModelScope;
import io.ballast.app.message.Event;
import io.ballast.app.message.Id;
import io.ballast.app.message.LabelEvent;
import io.ballast.app.message.Origin;
import io.ballast.app.message.Reason;
import io.ballast.app.message.Rejection;
import io.ballast.app.message.SampleEvent;
import io.ballast.internal.text.Wording;
import io.ballast.model.Label;
import io.ballast.model.Sample;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a sample or a late label in a message. */
public final class EventReader {
  /** The model of records that have no key, when each key has its own. */
  public static final String KEYLESS = "(none)";

  static final int LONGEST_NAME = 1024;
  private static final JsonPointer FEATURES = JsonPointer.compile("/features");

  private final Mapping mapping;
  private final ModelScope scope;
  private final List<JsonPointer> leftOut;

  public EventReader(Mapping mapping, ModelScope scope) {
    this.mapping = mapping;
    this.scope = scope;
    leftOut =
        Stream.of(mapping.id(), mapping.label(), mapping.truth())
            .flatMap(
                place ->
                    place instanceof Place.Field field
                        ? Stream.of(field.pointer())
                        : Stream.empty())
            .toList();
  }

  /** Reads a sample, or a late label if there are no features. */
  public Event read(JsonNode message, Origin origin) {
    requireObject(message);
    Sample sample = features(message);
    if (sample == null) {
      if (label(mapping.label(), message, origin) == null) {
        throw Rejection.invalid("The message has neither features nor a label.");
      }
      return readLabel(message, origin);
    }
    Id id = id(message, origin).orElseGet(() -> Id.of(origin.coordinates()));
    return new SampleEvent(
        id,
        model(message, origin),
        sample,
        label(mapping.label(), message, origin),
        label(mapping.truth(), message, origin));
  }

  /** Reads a late label, whatever else the message holds. */
  public LabelEvent readLabel(JsonNode message, Origin origin) {
    requireObject(message);
    Label label = label(mapping.label(), message, origin);
    if (label == null) {
      throw Rejection.invalid("The message has no label at " + mapping.label() + ".");
    }
    Id id =
        id(message, origin)
            .orElseThrow(
                () ->
                    Rejection.invalid(
                        "The message has a label, but neither features nor the id of a sample at "
                            + mapping.id()
                            + "."));
    return new LabelEvent(id, label, label(mapping.truth(), message, origin));
  }

  private static void requireObject(JsonNode message) {
    if (!message.isObject()) {
      throw new Rejection(Reason.MALFORMED, "The message is not a JSON object.");
    }
  }

  private @Nullable Sample features(JsonNode message) {
    JsonNode ours = message.at(FEATURES);
    if (ours.isContainerNode()) {
      Sample sample = new Flattener(leftOut).add(message, FEATURES, "").sample();
      if (sample.size() == 0) {
        throw Rejection.invalid("The features are empty.");
      }
      return sample;
    }
    if (mapping.rest()) {
      Sample sample = new Flattener(leftOut).add(message, JsonPointer.empty(), "").sample();
      return sample.size() == 0 ? null : sample;
    }
    if (!ours.isMissingNode() && !ours.isNull()) {
      throw Rejection.invalid("The features must be an object or an array.");
    }
    return null;
  }

  private Optional<Id> id(JsonNode message, Origin origin) {
    JsonNode id = mapping.id().find(message, origin);
    return scalar("id", id)
        .filter(text -> !text.isEmpty())
        .map(text -> new Id(checkName("id", text), id.isIntegralNumber()));
  }

  private static @Nullable Label label(Place place, JsonNode message, Origin origin) {
    JsonNode label = place.find(message, origin);
    if (label.isIntegralNumber() && label.canConvertToLong()) {
      return Label.of(label.longValue());
    } else if (label.isNumber()) {
      return Label.of(label.doubleValue());
    } else if (label.isBoolean()) {
      return Label.of(label.booleanValue());
    }
    return scalar("label", label).map(Label::of).orElse(null);
  }

  private String model(JsonNode message, Origin origin) {
    if (scope instanceof ModelScope.Field field) {
      JsonNode value = message.at(field.pointer());
      return checkName(
          "model name",
          scalar(
                  "field " + field.pointer(),
                  value.isMissingNode() ? amongFeatures(message, field.pointer()) : value)
              .orElseThrow(
                  () ->
                      Rejection.invalid(
                          "The sample has no field "
                              + field.pointer()
                              + ", which model.per names.")));
    } else if (scope instanceof ModelScope.Key) {
      return origin.key() == null ? KEYLESS : checkName("record key", text(origin.key()));
    }
    return scope instanceof ModelScope.Partition
        ? Integer.toString(origin.partition())
        : ModelScope.ALL;
  }

  /** Where {@code ballast send} puts a field, whose path it flattens. */
  private static JsonNode amongFeatures(JsonNode message, JsonPointer pointer) {
    JsonNode nested = message.at(FEATURES).at(pointer);
    return nested.isMissingNode()
        ? message.at(FEATURES).path(pointer.toString().substring(1).replace('/', '.'))
        : nested;
  }

  private static Optional<String> scalar(String what, JsonNode node) {
    if (node.isContainerNode()) {
      throw Rejection.invalid(
          "The " + what + " must be a string or a number, not an object or an array.");
    }
    return node.isMissingNode() || node.isNull() ? Optional.empty() : Optional.of(node.asText());
  }

  /**
   * Bytes as text, or in hexadecimal if they are not text, as with a key that is a binary number.
   */
  static String text(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.chars().anyMatch(c -> c == '\uFFFD' || c == 0)
        ? "0x" + HexFormat.of().formatHex(bytes)
        : text;
  }

  public static String checkName(String what, String name) {
    if (name.length() > LONGEST_NAME) {
      throw new Rejection(
          Reason.LIMIT,
          "The "
              + what
              + " "
              + Wording.quote(name)
              + " is longer than the limit of "
              + LONGEST_NAME
              + " characters.");
    }
    return name;
  }
}
