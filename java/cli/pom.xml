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

  <artifactId>depthmend-cli</artifactId>
  <name>depthmend command line</name>
  <description>Restores, scores and degrades depth maps in files</description>

  <dependencies>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend-io</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend-batch</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.depthmend</groupId>
      <artifactId>depthmend-platform</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
