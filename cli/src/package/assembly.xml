<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>package</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>kedge-${project.version}</baseDirectory>
  <files>
    <file>
      <source>src/package/kedge</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../README.md</source>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/licences/THIRD-PARTY.txt</source>
      <fileMode>0644</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <!-- The manual, and the files that it links to. -->
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>CHANGELOG.md</include>
        <include>docs/*</include>
        <include>client/src/test/java/dev/kedge/client/examples/*</include>
        <include>store/src/main/resources/**/*.sql</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
      <excludes>
        <!-- The PostgreSQL that the build ran may be for another platform than the package is. -->
        <exclude>io.zonky.test.postgres:*</exclude>
        <!-- Annotations that only the compiler reads. -->
        <exclude>org.checkerframework:checker-qual</exclude>
      </excludes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
      <useStrictFiltering>true</useStrictFiltering>
      <includes>
        <include>io.zonky.test.postgres:embedded-postgres-binaries-${kedge.platform}</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
