package example;

import io.ballast.streams.BallastStep;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/**
 * Reads lines such as {@code 71.5,worn} from the topic "readings", which must exist, and writes
 * Ballast's answers to "verdicts". Arguments: the servers, and how many answers to wait for.
 */
public final class Readings {
  private Readings() {}

  public static void main(String[] arguments) throws InterruptedException {
    String servers = arguments.length > 0 ? arguments[0] : "127.0.0.1:9092";
    CountDownLatch wanted =
        new CountDownLatch(
            arguments.length > 1 ? Integer.parseInt(arguments[1]) : Integer.MAX_VALUE);
    BallastStep ballast =
        BallastStep.connect(Map.of("name", "wear", "kafka.bootstrap.servers", servers));

    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, String> samples =
        builder.stream("readings", Consumed.with(Serdes.String(), Serdes.String()))
            .filter((key, line) -> line != null && line.matches("\\d+(\\.\\d+)?,\\w+"))
            .mapValues(
                line ->
                    "{\"features\":[%s],\"label\":\"%s\"}".formatted((Object[]) line.split(",")));
    ballast
        .answer(builder, samples)
        .peek((key, answer) -> wanted.countDown())
        .to("verdicts", Produced.with(Serdes.String(), Serdes.String()));

    try (KafkaStreams streams = new KafkaStreams(builder.build(), ballast.properties())) {
      streams.start();
      wanted.await();
    }
  }
}
