package io.ballast.model;

/** A sample or its label was refused, and no model has changed. The message is one sentence. */
public final class InvalidSampleException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InvalidSampleException(String message) {
    super(message);
  }
}
