package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;

/** Keeps chosen answers from the open page, whose requests still go out. Each is chosen by a part of its URL. */
final class HeldAnswers {
    private final Browser browser;

    HeldAnswers(Browser browser) {
        this.browser = browser;
        browser.script("""
                const send = window.fetch;
                window.holds = new Map();
                window.fetch = async (url, options) => {
                  const answer = await send(url, options);
                  for (const [urlPart, hold] of window.holds) {
                    if (String(url).includes(urlPart)) {
                      hold.hasAnswer = true;
                      await hold.promise;
                    }
                  }
                  return answer;
                };""");
    }

    /** Applies to requests that are under way too, unless they were sent before this object was made. */
    void hold(String urlPart) {
        browser.script("window.holds.set(arguments[0], Promise.withResolvers())", urlPart);
    }

    void awaitAnswer(String urlPart) {
        soon(() -> assertThat(browser.script("return window.holds.get(arguments[0]).hasAnswer", urlPart))
                .isEqualTo(true));
    }

    /** Moves the page's clock, as if the answers had been held for that long. */
    void letPass(Duration time) {
        browser.script("const [now, by] = [Date.now, arguments[0]]; Date.now = () => now() + by", time.toMillis());
    }

    void release(String urlPart) {
        browser.script("window.holds.get(arguments[0]).resolve()", urlPart);
    }
}
