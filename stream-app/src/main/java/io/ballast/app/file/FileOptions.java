package io.ballast.app.file;

import org.jspecify.annotations.Nullable;

/** What the user says about a file. Whatever is null is found out from the file. */
public record FileOptions(
    @Nullable String label,
    @Nullable String truth,
    @Nullable String id,
    @Nullable String key,
    @Nullable Character delimiter,
    @Nullable DecimalMark decimal,
    @Nullable DateOrder dates) {
  public static final FileOptions NONE = new FileOptions(null, null, null, null, null, null, null);

  /** What 1,234 means. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /** What 01/02/2024 means. */
  public enum DateOrder {
    DMY,
    MDY
  }
}
