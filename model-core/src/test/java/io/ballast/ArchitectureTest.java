package io.ballast;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.ballast");

  @Test
  void hasNoKafkaMicrometerOrHttp() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..", "kafka..", "io.micrometer..", "java.net..", "com.sun.net..")
        .check(CORE);
  }

  @Test
  void hasNoCyclesOfPackages() {
    slices().matching("io.ballast.(**)").should().beFreeOfCycles().check(CORE);
  }

  @Test
  void keepsNativeCodeInOneClass() {
    noClasses()
        .that()
        .doNotHaveSimpleName("BatchAlgebra")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.nd4j..", "org.bytedeco..")
        .check(CORE);
  }

  @Test
  void callsNothingWhoseResultVariesByRunOrProcessor() {
    Set<String> loose =
        Set.of(
            "exp", "expm1", "log", "log1p", "log10", "pow", "sin", "cos", "tan", "tanh", "cbrt",
            "hypot", "random");
    Set<String> clocks = Set.of("nanoTime", "currentTimeMillis", "now");
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "is a clock or an inexact method of Math",
                call ->
                    clocks.contains(call.getName())
                        || (call.getTargetOwner().isEquivalentTo(Math.class)
                            && loose.contains(call.getName()))))
        .check(CORE);
  }
}
