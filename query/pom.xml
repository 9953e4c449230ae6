<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kedge</groupId>
    <artifactId>kedge</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>kedge-query</artifactId>
  <description>Cursors, anchors and exact paging, with no database and no HTTP</description>

  <dependencies>
    <dependency>
      <groupId>dev.kedge</groupId>
      <artifactId>kedge-cardano</artifactId>
    </dependency>
  </dependencies>
</project>
