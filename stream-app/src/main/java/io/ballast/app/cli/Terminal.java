package io.ballast.app.cli;

/** Whether a person is watching. */
final class Terminal {
  private Terminal() {}

  /** The launcher says so, since from Java 22 on there is a console even when output is piped. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isAttached() {
    String said = System.getProperty("ballast.terminal");
    return said == null ? System.console() != null : Boolean.parseBoolean(said);
  }
}
