<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tickweave</groupId>
    <artifactId>tickweave</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tickweave-dashboard</artifactId>
  <description>The read-only API and page.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-stage</artifactId>
    </dependency>
    <!-- Only its studies are used, and they need none of the lake, the rules or their libraries. -->
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-history</artifactId>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-sentiment</artifactId>
    </dependency>
    <dependency>
      <groupId>io.quarkus</groupId>
      <artifactId>quarkus-rest</artifactId>
    </dependency>
    <dependency>
      <groupId>io.quarkus</groupId>
      <artifactId>quarkus-reactive-pg-client</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <!-- The page's links to it name this version too. -->
      <version>1.6.30</version>
    </dependency>
    <dependency>
      <groupId>dev.tickweave</groupId>
      <artifactId>tickweave-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.quarkus</groupId>
      <artifactId>quarkus-junit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.microsoft.playwright</groupId>
      <artifactId>playwright</artifactId>
      <version>1.64.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
