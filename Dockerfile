FROM maven:3.9-eclipse-temurin-21 AS build
# The build starts PostgreSQL to generate its query classes, and PostgreSQL refuses to run as root.
RUN useradd --create-home builder
USER builder
ENV MAVEN_CONFIG=/home/builder/.m2
WORKDIR /home/builder
COPY --chown=builder . source
RUN mvn -B -q -f source/pom.xml -Dlauncher -Ppackage -pl cli -am package \
    && mkdir kedge \
    && tar -xzf source/cli/target/launcher/kedge-*.tar.gz -C kedge --strip-components=1

FROM eclipse-temurin:21-jre
RUN useradd --uid 10001 --create-home --home-dir /data kedge
COPY --from=build /home/builder/kedge /opt/kedge
USER 10001
WORKDIR /data
ENV KEDGE_HOST=0.0.0.0 KEDGE_PORT=3000 JAVA_OPTS=-Xmx1g
EXPOSE 3000
# Liveness, because readiness is red for the hours of a first sync, which a restart would only prolong.
HEALTHCHECK --start-period=60s --interval=15s --timeout=5s \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$KEDGE_PORT && printf 'GET /health/live HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.. 200' <&3"]
# An image cannot set its own time to stop. With the embedded PostgreSQL, run it with --stop-timeout 300.
ENTRYPOINT ["/opt/kedge/bin/kedge"]
CMD ["run"]
