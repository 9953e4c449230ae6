<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kedge</groupId>
    <artifactId>kedge</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>kedge-simulator</artifactId>
  <description>A seeded chain generator, and a relay that serves chains with forks</description>

  <dependencies>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-cardano</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-ledger</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-cardano</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.bloxbean.cardano</groupId>
      <artifactId>yaci-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
