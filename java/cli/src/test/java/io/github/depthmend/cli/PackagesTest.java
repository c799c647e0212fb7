package io.github.depthmend.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Imports go one way in all the modules above the library, which this one is the last of. */
class PackagesTest {
  private static final String ROOT = "io.github.depthmend.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages(
              Stream.of("io", "recordings", "frame", "batch", "cli").map(ROOT::concat).toList());

  @Test
  void noPackagesFormACycle() {
    slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** A package is known by the last part of its name. */
  @ParameterizedTest
  @CsvSource({
    "recordings, bytes pictures contents containers messages recorders pairing recordings output",
    "frame, text rig steps output flags",
    "batch, storage plan pairing export sources record workers flags run cluster"
  })
  void aPackageUsesOnlyThoseBeforeIt(String module, String packages) {
    List<String> order = List.of(packages.split(" "));
    List<JavaClass> members = CLASSES.stream().filter(type -> isIn(module, type)).toList();
    assertThat(members).isNotEmpty();
    for (JavaClass type : members) {
      int own = order.indexOf(packageOf(type));
      assertThat(own).as("the place of %s", type.getName()).isNotNegative();
      assertThat(type.getDirectDependenciesFromSelf())
          .filteredOn(use -> isIn(module, use.getTargetClass()))
          .allMatch(use -> order.indexOf(packageOf(use.getTargetClass())) <= own);
    }
  }

  @Test
  void onlyCommandsOnManyFramesUseBatch() {
    noClasses()
        .that()
        .resideInAPackage(ROOT + "cli..")
        .and()
        .haveNameNotMatching(".*\\.(Batch|Eval|Info|Scored)[^.]*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + "batch..")
        .check(CLASSES);
  }

  private static boolean isIn(String module, JavaClass type) {
    return type.getPackageName().startsWith(ROOT + module);
  }

  private static String packageOf(JavaClass type) {
    return type.getPackageName().replaceFirst(".*\\.", "");
  }
}
