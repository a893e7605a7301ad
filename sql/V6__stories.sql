-- Articles that report the same event share a story.

select tickweave_declare_table('news', '
    news_id text, title text, description text, source text, url text, published_at timestamptz,
    known_at timestamptz, sentiment float8, assets text[], story_id text',
    key_columns => '{news_id}', time_column => 'published_at');

-- For the dashboard's search of headlines.
create index if not exists news_by_words on news using gin (to_tsvector('english', title));
