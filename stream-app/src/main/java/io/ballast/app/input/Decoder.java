package io.ballast.app.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.config.Config;
import io.ballast.app.config.HeapLimit;
import io.ballast.app.config.Keys;
import io.ballast.app.config.Topic;
import io.ballast.app.message.Event;
import io.ballast.app.message.Json;
import io.ballast.app.message.LabelEvent;
import io.ballast.app.message.Origin;
import io.ballast.app.message.Reason;
import io.ballast.app.message.Rejection;
import io.ballast.app.message.SampleEvent;
import io.ballast.model.InvalidSampleException;
import io.ballast.model.Label;
import io.ballast.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a record of any input topic into an event that suits the models, or throws a {@link
 * Rejection}.
 */
public final class Decoder {
  private final int mostBytes;
  private final String commands;
  private final List<String> labelTopics;
  private final EventReader reader;

  /** Never learns: it only knows which labels suit the task. */
  private final Model blank;

  private final HeapLimit heap;
  private int widestThatFits;

  public Decoder(Config config) {
    heap = HeapLimit.of(config);
    mostBytes = config.get(Keys.INPUT_MAX_BYTES);
    commands = config.topic(Topic.COMMANDS);
    labelTopics = config.labelTopics();
    reader = new EventReader(Mapping.OURS, config.get(Keys.MODEL_PER));
    blank = Model.create(config.model());
  }

  public Event decode(Origin origin) {
    byte[] value = origin.value();
    if (value == null || value.length == 0) {
      throw new Rejection(Reason.MALFORMED, "The record has no value.");
    }
    if (origin.topic().equals(commands)) {
      return CommandReader.read(value);
    }
    if (origin.size() > mostBytes) {
      throw new Rejection(
          Reason.LIMIT,
          "The record has " + origin.size() + " bytes, and input.max-bytes is " + mostBytes + ".");
    }
    try {
      JsonNode message = Json.parse(value);
      Event event =
          labelTopics.contains(origin.topic())
              ? reader.readLabel(message, origin)
              : reader.read(message, origin);
      if (event instanceof SampleEvent sample) {
        check(sample.label(), sample.truth());
        checkWidth(sample.sample().size());
      } else if (event instanceof LabelEvent label) {
        check(label.label(), label.truth());
      }
      return event;
    } catch (InvalidSampleException e) {
      throw Rejection.of(e);
    }
  }

  private void checkWidth(int features) {
    if (features > widestThatFits) {
      heap.objection(blank, features)
          .ifPresent(
              sentence -> {
                throw new Rejection(Reason.LIMIT, sentence);
              });
      widestThatFits = features;
    }
  }

  private void check(@Nullable Label label, @Nullable Label truth) {
    if (label != null) {
      blank.check(label);
    }
    if (truth != null) {
      blank.check(truth);
    }
  }
}
