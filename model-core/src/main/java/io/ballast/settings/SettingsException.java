package io.ballast.settings;

/** A setting is unknown or has a wrong value. The message is one sentence for the user. */
public final class SettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SettingsException(String message) {
    super(message);
  }
}
