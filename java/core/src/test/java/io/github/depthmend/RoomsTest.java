package io.github.depthmend;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.depthmend.internal.Isa;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.Stop;
import io.github.depthmend.internal.jni.DepthmendPreset;
import io.github.depthmend.internal.jni.generated.Depthmend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Imports and includes go one way; docs/architecture.md gives the order. */
class RoomsTest {
  private static final String API = "io.github.depthmend";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);
  private static final Path CPP = Path.of("../../cpp");
  private static final Pattern INCLUDE = Pattern.compile("#include \"(\\w+)/");

  @Test
  void thePackagesHaveNoCycle() {
    // JavaCPP makes what it generates extend its preset.
    slices()
        .matching("io.github.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(Depthmend.class, DepthmendPreset.class)
        .check(LIBRARY);
  }

  @Test
  void theInternalsKnowNothingOfTheApi() {
    noClasses()
        .that()
        .resideInAPackage(API + ".internal..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(API)
        .check(LIBRARY);
  }

  @Test
  void theApiHoldsNothingElseButItsWayToTheBackEnds() {
    classes()
        .that()
        .resideInAPackage(API)
        .and()
        .areTopLevelClasses()
        .and()
        .haveNameNotMatching(".*\\.(Input|Translation|package-info)")
        .should()
        .bePublic()
        .check(LIBRARY);
  }

  @Test
  void theBackEndsEnumsHaveTheApisNames() {
    assertThat(namesOf(Method.values())).isEqualTo(namesOf(Preset.values()));
    assertThat(namesOf(Isa.values())).isEqualTo(namesOf(InstructionSet.values()));
    assertThat(namesOf(NoiseLaw.values())).isEqualTo(namesOf(NoiseModel.values()));
    assertThat(namesOf(Stop.values())).isEqualTo(namesOf(StopReason.values()));
    assertThat(namesOf(PlaneName.values())).containsAll(namesOf(ResultPlane.values()));
  }

  private static List<String> namesOf(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Enum::name).sorted().toList();
  }

  @Test
  void theNativeFoldersHaveNoCycle() throws IOException {
    Map<String, Set<String>> uses = includesByFolder();
    assertThat(uses.get("api")).contains("pipeline");
    // A folder that uses none of those left is on no cycle.
    for (int round = uses.size(); round > 0; round--) {
      uses.values().removeIf(used -> used.stream().noneMatch(uses::containsKey));
    }
    assertThat(uses).isEmpty();
  }

  private static Map<String, Set<String>> includesByFolder() throws IOException {
    Map<String, Set<String>> uses = new TreeMap<>();
    try (Stream<Path> files = Files.walk(CPP)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String folder = CPP.relativize(file).getName(0).toString();
        Set<String> used = uses.computeIfAbsent(folder, any -> new TreeSet<>());
        INCLUDE.matcher(Files.readString(file)).results().forEach(hit -> used.add(hit.group(1)));
        used.remove(folder);
      }
    }
    return uses;
  }
}
