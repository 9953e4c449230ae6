<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kedge</groupId>
    <artifactId>kedge</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>kedge-ledger</artifactId>
  <description>The ledger's rules, with no database</description>

  <dependencies>
    <dependency>
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-fraction</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-cardano</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-cardano</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
