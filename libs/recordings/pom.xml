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

  <artifactId>tickweave-recordings</artifactId>
  <description>Every reader of files and of polled replies.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-sentiment</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-venues</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-rules</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
    <dependency>
      <groupId>com.github.albfernandez</groupId>
      <artifactId>juniversalchardet</artifactId>
      <version>2.5.0</version>
    </dependency>
    <dependency>
      <groupId>com.rometools</groupId>
      <artifactId>rome</artifactId>
      <version>2.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
      <version>1.21.2</version>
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
