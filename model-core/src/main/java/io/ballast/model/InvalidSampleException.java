package io.ballast.model;

/** A sample or its label was refused, and no model has changed. The message is one sentence. */
public final class InvalidSampleException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final boolean exceedsLimit;

  public InvalidSampleException(String message) {
    this(message, false);
  }

  private InvalidSampleException(String message, boolean exceedsLimit) {
    super(message);
    this.exceedsLimit = exceedsLimit;
  }

  static InvalidSampleException ofLimit(String message) {
    return new InvalidSampleException(message, true);
  }

  /** Whether the cause is a size or a count, and not a value of the wrong kind. */
  public boolean exceedsLimit() {
    return exceedsLimit;
  }
}
