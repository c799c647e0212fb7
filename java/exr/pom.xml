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

  <artifactId>depthmend-exr</artifactId>
  <name>depthmend-exr</name>
  <description>The native OpenEXR decoder of depthmend-io, which can be excluded from it</description>

  <properties>
    <!-- It has no public API. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend</artifactId>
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
      <!-- Only the OpenEXR child process runs LWJGL. Its jars travel as resources, so that they
           are found under any class loader and never meet a user's own LWJGL. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.outputDirectory}/META-INF/depthmend-exr</outputDirectory>
              <stripVersion>true</stripVersion>
              <silent>true</silent>
              <artifactItems>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-linux</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-linux</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-linux-arm64</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-linux-arm64</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-windows</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-windows</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-macos</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-macos</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-macos-arm64</classifier>
                </artifactItem>
                <artifactItem>
                  <groupId>org.lwjgl</groupId>
                  <artifactId>lwjgl-tinyexr</artifactId>
                  <version>${lwjgl.version}</version>
                  <classifier>natives-macos-arm64</classifier>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
