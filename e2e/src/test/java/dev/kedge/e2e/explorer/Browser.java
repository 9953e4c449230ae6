package dev.kedge.e2e.explorer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kedge.api.support.Http;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Debian's Chromium without its user interface, and able to reach loopback alone. */
public final class Browser implements AutoCloseable {
    /** The one in /usr/bin is a script, and the driver would end only that and leave the browser running. */
    private static final File CHROMIUM = new File("/usr/lib/chromium/chromium-headless-shell");

    private static final File DRIVER = new File("/usr/bin/chromedriver");

    final ChromeDriver driver;

    public Browser() {
        assumeTrue(
                CHROMIUM.exists() && DRIVER.exists(),
                "needs Chromium: apt install chromium-headless-shell chromium-driver");
        ChromeOptions options = new ChromeOptions()
                .setBinary(CHROMIUM)
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--window-size=1280,900",
                        "--disable-background-networking",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(DRIVER).build(), options);
    }

    void open(Http kedge, String query) {
        driver.get(kedge.base() + "/" + query);
    }

    /** What the body of an async function returns on the page at this URL. */
    public Object resultAt(String url, String code, Object... arguments) {
        driver.get(url);
        return script("return (async () => {" + code + "})()", arguments);
    }

    void search(String text) {
        driver.findElement(By.cssSelector("#search input")).clear();
        type("#search input", text + Keys.ENTER);
    }

    void type(String selector, String keys) {
        soon(() -> driver.findElement(By.cssSelector(selector)).sendKeys(keys));
    }

    /** By the keyboard, once there is a button, a link or a fold with this text. */
    void press(String text) {
        soon(() -> driver.findElement(By.xpath("//*[self::button or self::a or self::summary][. = '" + text + "']"))
                .sendKeys(Keys.ENTER));
    }

    void saveDownloadsIn(Path folder) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
    }

    void atWidth(int pixels, Runnable steps) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", pixels, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        try {
            steps.run();
        } finally {
            driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    /** A finger touches the element this far along its width, and lifts. */
    void tap(String selector, double share) {
        List<?> point = (List<?>) script(
                "const e = document.querySelector(arguments[0]); e.scrollIntoView({block: 'center'}); const box = e.getBoundingClientRect(); return [box.left + box.width * arguments[1], box.top + box.height / 2]",
                selector,
                share);
        driver.executeCdpCommand(
                "Input.dispatchTouchEvent",
                Map.of("type", "touchStart", "touchPoints", List.of(Map.of("x", point.get(0), "y", point.get(1)))));
        driver.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
    }

    void assertFitsItsWidth() {
        assertThat(script("return document.documentElement.scrollWidth - document.documentElement.clientWidth"))
                .as("what sticks out of %s", driver.getCurrentUrl())
                .isEqualTo(0L);
    }

    void awaitText(String selector, String... parts) {
        soon(() -> assertThat(String.join("\n", texts(selector))).contains(parts));
    }

    /** Reads all the elements at one moment. */
    List<String> texts(String selector) {
        return values(selector, "innerText");
    }

    List<String> values(String selector, String property) {
        return ((List<?>) script(
                        "return [...document.querySelectorAll(arguments[0])].map(e => e[arguments[1]])",
                        selector,
                        property))
                .stream().map(value -> value.toString().replace('\u00a0', ' ')).toList();
    }

    public Object script(String code, Object... arguments) {
        return driver.executeScript(code, arguments);
    }

    /** What the console has shown since the last call, other than the API's own refusals. */
    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(line -> !line.matches("(?s)\\S+/v1/.*Failed to load resource.*"))
                .toList();
    }

    static void soon(Runnable holds) {
        await().atMost(Duration.ofMinutes(2))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(30))
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(holds::run);
    }

    @Override
    public void close() {
        driver.quit();
    }
}
