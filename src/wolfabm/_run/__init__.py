"""What every study is carried out in: workers, a folder, a record and results."""
