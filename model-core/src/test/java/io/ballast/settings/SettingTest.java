package io.ballast.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingTest {
  private static final Setting<Integer> COUNT = Setting.integer("count", 3, 1, 1000, "A count");
  private static final Setting<Duration> WAIT = Setting.duration("wait", "30s", "A wait");

  private enum Mode {
    FAST,
    SLOW_AND_SURE
  }

  private static <T> T read(Setting<T> setting, String text) {
    return Settings.of(Map.of(setting.key(), text)).get(setting);
  }

  @Test
  void everyTypeIsRead() {
    assertThat(read(COUNT, " 1e3 ")).isEqualTo(1000);
    assertThat(read(WAIT, "500ms")).hasMillis(500);
    assertThat(read(WAIT, "7d")).hasDays(7);
    assertThat(read(Setting.flag("on", false, ""), "TRUE")).isTrue();
    assertThat(read(Setting.words("names", ""), "a, b,,")).containsExactly("a", "b");
    assertThat(read(Setting.choice("mode", Mode.FAST, ""), "slow-and-sure"))
        .isEqualTo(Mode.SLOW_AND_SURE);
    assertThat(read(Setting.numberOrAuto("width", 0, 1, ""), "Auto")).isEmpty();
    assertThat(read(Setting.numberOrAuto("width", 0, 1, ""), "0.5")).hasValue(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1001", "2.5", "NaN", "1e999999999", "many", ""})
  void aWrongValueGetsOneSentence(String text) {
    assertThatThrownBy(() -> read(COUNT, text))
        .isInstanceOf(SettingsException.class)
        .hasMessage(
            "Setting count is '" + text + "', but it must be a whole number from 1 to 1000.");
  }

  @Test
  void aWrongChoiceOrTimeShowsWhatFits() {
    assertThatThrownBy(() -> read(Setting.choice("mode", Mode.FAST, ""), "quick"))
        .hasMessageEndingWith("one of fast, slow-and-sure.");
    assertThatThrownBy(() -> read(WAIT, "30")).hasMessageContaining("30s");
  }

  @Test
  void settingsAreImmutableAndFallBackOnDefaults() {
    Settings none = Settings.of(Map.of());
    assertThat(none.with("count", "5").get(COUNT)).isEqualTo(5);
    assertThat(none.get(COUNT)).isEqualTo(3);
    assertThat(none.isSet(COUNT)).isFalse();
    assertThat(none.get(COUNT.adjustable().withDefault("9"))).isEqualTo(9);
  }
}
