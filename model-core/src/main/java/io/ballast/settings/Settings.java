package io.ballast.settings;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The values that a user gave, by key. Immutable. */
public final class Settings {
  private final SortedMap<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
  }

  public static Settings of(Map<String, String> values) {
    return new Settings(values);
  }

  /**
   * The given value of a setting, or else its default.
   *
   * @throws SettingsException if the value is not of the setting's type
   */
  public <T> T get(Setting<T> setting) {
    return setting.parse(text(setting));
  }

  /** The given value of a setting, or else its default, as it is written. */
  public String text(Setting<?> setting) {
    return values.getOrDefault(setting.key(), setting.defaultText());
  }

  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting.key());
  }

  /** These settings with one more value, which replaces any earlier one. */
  public Settings with(String key, String value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(key, value);
    return of(changed);
  }

  /** The given values, sorted by key. */
  public Map<String, String> asMap() {
    return values;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }
}
