package io.ballast.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ballast.app.testing.Cli;
import io.ballast.app.testing.Samples;
import io.ballast.app.testing.Scratch;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleBiFunction;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class MapCommandTest {
  /** A slash ends a line. */
  private static Path file(String text) throws IOException {
    return Files.writeString(Scratch.folder("map").resolve("matrix.csv"), text.replace('/', '\n'));
  }

  private static Document xml(Cli map) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(map.succeeded().out())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0,1.5,2/1.5,0,2.5/2,2.5,0                            | 1
          0 1.5e+00  2/ 1.5 0 2.5/2 2.5 0/                     | 1
          [[0,1.5,2],[1.5,0,2.5],[2,2.5,0]]                    | 1
          ,1.5,2/1.5,,2.5/2,2.5,                               | 1
          -,1.5,2/1.5,-,2.5/2,2.5,-                            | 1
          a,b,c/0,1.5,2/1.5,0,2.5/2,2.5,0                      | a
          a,0,1.5,2/b,1.5,0,2.5/c,2,2.5,0                      | a
          a,b,c/a,0,1.5,2/b,1.5,0,2.5/c,2,2.5,0                | a
          ,c,a,b/a,2,0,1.5/b,2.5,1.5,0/c,0,2,2.5               | a
          ,0,1,2/0,0,1.5,2/1,1.5,0,2.5/2,2,2.5,0               | 0
          0,1,2/0,1.5,2/1.5,0,2.5/2,2.5,0                      | 0
          id,7,8,9/7,0,1.5,2/8,1.5,0,2.5/9,2,2.5,0             | 7
          Towns;;;/;;;/km;a;b;c;/a;-;1,5;2;/b;1,5;-;2,5;/c;2;2,5;-;/Source: a ruler | a
          """)
  void readsAMatrixAsPeopleWriteIt(String text, String firstName) throws IOException {
    JsonNode points = Cli.run("map", file(text), "--json").json().get("points");
    ToDoubleBiFunction<Integer, Integer> distance =
        (i, j) ->
            Math.hypot(
                points.get(i).get("x").asDouble() - points.get(j).get("x").asDouble(),
                points.get(i).get("y").asDouble() - points.get(j).get("y").asDouble());

    assertThat(points).hasSize(3);
    assertThat(points.at("/0/id").asText()).isEqualTo(firstName);
    assertThat(distance.applyAsDouble(0, 1)).isCloseTo(1.5, within(1e-3));
    assertThat(distance.applyAsDouble(1, 2)).isCloseTo(2.5, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0,1,2/1,0,3             | it has 2 rows and line 1 has 3 values
          0,1,2/1,0/2,3,0         | not square
          0/1,0/2,3,0             | not square
          0,1,2/1,0,-3/2,3,0      | line 2, column 3 holds the negative value -3
          0,1,2/1,0,/2,3,0        | line 2, column 3 is missing
          0,,/1,0,/2,3,0          | line 1, column 2 is missing
          0,NaN/NaN,0             | missing
          NaN,1,2/1,0,3/2,3,0     | line 1, column 1
          ,1.5,2/1.5,0,3/2,3,0    | line 1, column 1 is missing
          [[0,null],[1,0]]        | missing
          [[0,1],[1,0             | JSON is broken
          [[0,1],[1,0],7,[2,3]]   | JSON is broken
          [[0,1],[1,0]][[0,2]]    | JSON is broken
          [[0,1],[1,0,[2]]]       | JSON is broken
          0,1e999/1,0             | finite number
          1,0.5/0.5,1             | not similarities
          hello                   | no matrix
          """)
  void aWrongMatrixGetsOneSentence(String text, String words) throws IOException {
    Cli.run("map", file(text)).failed(1, "matrix.csv", words);
  }

  @ParameterizedTest
  @ValueSource(strings = {",3,4/3,,5/4,5,", "-,3,4/3,-,5/4,5,-"})
  void wholeNumbersBesideABlankDiagonalAreNoNames(String text) throws IOException {
    assertThat(Cli.run("map", file(text), "--json").json().get("points")).hasSize(3);
  }

  @Test
  void tooLargeAMatrixAndWritingOverTheInputAreRefused() throws IOException {
    Path wide = file(("0,".repeat(5000) + "0/").repeat(3));
    Cli.run("map", wide).failed(1, "over 1000");
    Path saved = Files.move(wide, wide.resolveSibling("matrix.json"));
    Cli.run("map", saved, "--out", saved).failed(2, "the file that is read");
  }

  @Test
  void namesStayTextAndUnevenPairsAreMentioned() throws Exception {
    Cli map = Cli.run("map", file("<script>&\u0001,0,1/b,3,0"));

    assertThat(xml(map).getDocumentElement().getTextContent()).contains("<script>&?");
    assertThat(map.err()).contains("not symmetric");
  }

  @Test
  void aSavedModelIsDrawnByClassWithItsSuspects() throws Exception {
    Path samples = Samples.file(Samples.classes(400, 1));
    Path saved = samples.resolveSibling("saved");
    Cli.run("evaluate", samples, "--save", saved, "--set=model.explain=true").succeeded();

    JsonNode points = Cli.run("map", saved, "--points=80", "--json").json().get("points");
    Cli drawn = Cli.run("map", saved, "--points=80");

    assertThat(points).hasSize(80).allMatch(point -> point.has("id"));
    long suspects = points.findValues("suspect").stream().filter(JsonNode::asBoolean).count();
    assertThat(xml(drawn).getDocumentElement().getTextContent())
        .contains("80 remembered samples", "Stress 0.", "class-0", "suspect labels: " + suspects);

    Cli.run("evaluate", samples, "--save", saved, "--learner=os-elm").succeeded();
    Cli.run("map", saved).failed(1, "os-elm measures no distances");
  }
}
