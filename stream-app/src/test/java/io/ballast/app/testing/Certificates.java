package io.ballast.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;

/** Keys for servers on loopback. */
public final class Certificates {
  private Certificates() {}

  /** A PKCS #12 file that serves as both keystore and truststore. */
  public static Path selfSigned(String password) throws IOException, InterruptedException {
    Path keystore = Scratch.folder("keys").resolve("server.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=ip:127.0.0.1",
                "-validity",
                "2",
                "-keystore",
                keystore.toString(),
                "-storepass",
                password)
            .redirectErrorStream(true)
            .start();
    assertThat(keytool.waitFor()).isZero();
    return keystore;
  }
}
