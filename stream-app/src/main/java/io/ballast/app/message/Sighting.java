package io.ballast.app.message;

import io.ballast.model.Id;

/** Tells the directory on which partition a sample waits for its label. */
public record Sighting(Id id, int partition) implements Event {}
