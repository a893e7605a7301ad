<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tickweave</groupId>
    <artifactId>tickweave</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tickweave-history</artifactId>
  <description>What is worked out from the stored past.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-lake</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-rules</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-recordings</artifactId>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
    </dependency>
    <!-- The compiler reads the annotations on the driver's COPY classes. -->
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker-qual</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-rules</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
