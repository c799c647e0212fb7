<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.depthmend</groupId>
    <artifactId>depthmend-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>depthmend-io</artifactId>
  <name>depthmend-io</name>
  <description>Reads and writes the files of depth maps and their guides</description>

  <properties>
    <twelvemonkeys.version>3.15.0</twelvemonkeys.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend-exr</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.15.0</version>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <version>3.2</version>
    </dependency>
    <dependency>
      <groupId>org.lwjgl</groupId>
      <artifactId>lwjgl-tinyexr</artifactId>
      <version>${lwjgl.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <!-- For the libraries that this jar carries. -->
      <resource>
        <directory>${project.basedir}/../..</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
          <include>NOTICE</include>
          <include>licenses/*</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- TiffLibrary loads these itself, and says why. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.outputDirectory}/io/github/depthmend/io/internal</outputDirectory>
              <stripVersion>true</stripVersion>
              <silent>true</silent>
              <artifactItems>
                <artifactItem>
                  <groupId>com.twelvemonkeys.imageio</groupId>
                  <artifactId>imageio-tiff</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.twelvemonkeys.imageio</groupId>
                  <artifactId>imageio-core</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.twelvemonkeys.imageio</groupId>
                  <artifactId>imageio-metadata</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.twelvemonkeys.common</groupId>
                  <artifactId>common-lang</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.twelvemonkeys.common</groupId>
                  <artifactId>common-io</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.twelvemonkeys.common</groupId>
                  <artifactId>common-image</artifactId>
                  <version>${twelvemonkeys.version}</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
