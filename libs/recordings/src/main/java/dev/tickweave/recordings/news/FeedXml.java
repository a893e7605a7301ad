package dev.tickweave.recordings.news;

import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.io.StringReader;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jdom2.Document;
import org.jdom2.JDOMException;
import org.jdom2.input.JDOMParseException;
import org.jdom2.input.SAXBuilder;
import org.jdom2.input.sax.XMLReaders;
import org.jsoup.nodes.Entities;

/** Parses a feed's XML with DTDs off, so that it can neither read a file, nor call out, nor expand without end. */
final class FeedXml {
    static final int MAX_DEPTH = 100;

    private static final Pattern ENTITY_OR_CDATA = Pattern.compile("<!\\[CDATA\\[|&(#?\\w{1,32};)?");
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]");

    /** Up to the end of the DOCTYPE or the start of its own declarations, past any XML declaration and comments. */
    private static final Pattern DOCTYPE = Pattern.compile("(?is)(?:\\s++|<\\?.*?\\?>|<!--.*?-->){0,20}+"
            + "(<!DOCTYPE\\s++(\\w*+)(?:[^\"'\\[>]++|\"[^\"]*+\"|'[^']*+'){0,20}+(?:>|\\[.*?]\\s*+>))");

    private static final Pattern DECLARED_ENTITY = Pattern.compile("<!ENTITY\\s++([^\\s%]++)");
    private static final Pattern USED_ENTITY = Pattern.compile("&([\\w.:-]{1,64});");

    private FeedXml() {}

    static Document parse(String xml) {
        // XML forbids anything before the declaration, but blank lines there are a common fault of blog software.
        String text = xml.stripLeading();
        long linesAbove = xml.substring(0, xml.length() - text.length())
                .chars()
                .filter(c -> c == '\n')
                .count();
        SAXBuilder builder = new SAXBuilder(XMLReaders.NONVALIDATING);
        builder.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        builder.setProperty("jdk.xml.maxElementDepth", Integer.toString(MAX_DEPTH));
        try {
            return builder.build(new StringReader(
                    withXmlEntities(withoutDoctype(CONTROL.matcher(text).replaceAll(" ")))));
        } catch (JDOMParseException e) {
            throw new BadFeedException(linesAbove + Math.max(1, e.getLineNumber()), reason(e));
        } catch (JDOMException | IOException e) {
            throw new BadFeedException(1, reason(e));
        }
    }

    /** The parser never sees a DOCTYPE. One that only names a DTD, or declares HTML's entities, is not needed. */
    private static String withoutDoctype(String xml) {
        Matcher prolog = DOCTYPE.matcher(xml);
        if (!prolog.lookingAt()) {
            return xml;
        }
        if (prolog.group(2).equalsIgnoreCase("html") && !xml.contains("<rss") && !xml.contains("<feed")) {
            throw new BadFeedException(1, "it is a web page, not a feed");
        }
        String rest = xml.substring(prolog.end());
        Set<String> declared = DECLARED_ENTITY
                .matcher(prolog.group(1))
                .results()
                .map(entity -> entity.group(1))
                .filter(name -> !Entities.isNamedEntity(name))
                .collect(Collectors.toSet());
        Matcher used = USED_ENTITY.matcher(rest);
        while (used.find()) {
            if (declared.contains(used.group(1))) {
                throw new BadFeedException(
                        1,
                        "it uses its own entity " + RefusedException.quote(used.group())
                                + ", and feeds are read with DTDs off");
            }
        }
        return xml.substring(0, prolog.start(1)) + prolog.group(1).replaceAll("[^\\n]+", "") + rest;
    }

    /** Feeds use HTML's entities and bare ampersands, which XML without a DTD does not allow. */
    private static String withXmlEntities(String xml) {
        StringBuilder mended = new StringBuilder(xml.length());
        Matcher found = ENTITY_OR_CDATA.matcher(xml);
        int done = 0;
        while (found.find(done)) {
            mended.append(xml, done, found.start());
            done = found.end();
            String entity = found.group(1);
            if (found.group().startsWith("<")) {
                int end = xml.indexOf("]]>", done);
                done = end < 0 ? xml.length() : end;
                mended.append(xml, found.start(), done);
            } else if (entity == null) {
                mended.append("&amp;");
            } else if (entity.startsWith("#")) {
                mended.append(found.group());
            } else {
                String meaning = Entities.getByName(entity.substring(0, entity.length() - 1));
                (meaning.isEmpty() ? found.group() : meaning)
                        .codePoints()
                        .forEach(c -> mended.append("&#").append(c).append(';'));
            }
        }
        return mended.append(xml, done, xml.length()).toString();
    }

    private static String reason(Exception e) {
        String detail = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
        if (detail.contains("DOCTYPE")) {
            return "its DOCTYPE is malformed, and feeds are read with DTDs off";
        }
        return detail.contains("maxElementDepth")
                ? "its elements are nested past the limit of " + MAX_DEPTH
                : "it is not well-formed XML: " + detail;
    }
}
