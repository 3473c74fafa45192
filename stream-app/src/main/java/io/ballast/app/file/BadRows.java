package io.ballast.app.file;

import io.ballast.internal.text.Wording;
import java.io.PrintWriter;

/** Reports the rows that cannot be used, each with its line, and counts them. */
public final class BadRows {
  private static final int SHOWN = 100;

  private final String file;
  private final PrintWriter err;
  private long count;

  public BadRows(String file, PrintWriter err) {
    this.file = file;
    this.err = err;
  }

  public String source() {
    return file;
  }

  public void add(long line, String problem) {
    add("line " + line, problem);
  }

  public void add(String where, String problem) {
    if (++count <= SHOWN) {
      err.println(file + ", " + where + ", is skipped. " + Wording.printable(problem));
    } else if (count == SHOWN + 1) {
      err.println("Further bad rows are only counted.");
    }
  }

  public long count() {
    return count;
  }
}
