//! The studies that were swept into a store. They only say which runs to look up.

use std::fmt::Display;
use std::fs;
use std::path::PathBuf;

use tcbo::text::quoted;

use super::{files_in, read_if_present};
use crate::digest::{digest, hex};
use crate::own::OwnStudy;
use crate::{Error, Results, Store, Study, write_atomically};

/// A [`Study`] as it was swept, under one numerics version.
#[derive(Clone, Debug)]
pub struct StoredStudy {
    id: String,
    numerics_version: u32,
    study: Study,
}

impl StoredStudy {
    /// Its name in the store, such as `n1-4f2a9c01b7`: the numerics version and a hash.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The [`tcbo::NUMERICS_VERSION`] of the release that swept it.
    pub fn numerics_version(&self) -> u32 {
        self.numerics_version
    }

    /// Its title and parameters.
    pub fn study(&self) -> &Study {
        &self.study
    }
}

impl Store {
    /// Records a study as the latest one, and gives its id. Earlier studies stay as they are.
    ///
    /// # Errors
    /// If the store cannot be written.
    pub fn add_study(&self, study: &Study) -> Result<String, Error> {
        self.add_study_file(study.to_toml())
    }

    pub(crate) fn add_study_file(&self, text: String) -> Result<String, Error> {
        let id = format!("n{}-{}", tcbo::NUMERICS_VERSION, hex(&digest::<5>(&text)));
        let (folder, path) = (self.folder.join("studies"), self.study_path(&id));
        fs::create_dir_all(&folder).map_err(Error::io("make the folder", &folder))?;
        // A thousand shards say the same, and all but the first need not write.
        for (path, text) in [(path, text), (self.folder.join("latest"), format!("{id}\n"))] {
            if read_if_present(&path).ok().flatten().as_ref() != Some(&text) {
                write_atomically(&path, text)?;
            }
        }
        Ok(id)
    }

    /// The ids of all studies, sorted.
    ///
    /// # Errors
    /// If the store cannot be read.
    pub fn study_ids(&self) -> Result<Vec<String>, Error> {
        let paths = files_in(&self.folder.join("studies"), "toml")?;
        let ids = paths.iter().filter_map(|path| path.file_stem()?.to_str());
        Ok(ids.filter(|id| numerics_version(id).is_some()).map(str::to_owned).collect())
    }

    /// The study with this id, or else the one that was added last.
    ///
    /// # Errors
    /// If there is no such study, or it cannot be read, or it is one of [`Runner::study`](crate::Runner::study).
    pub fn study(&self, id: Option<&str>) -> Result<StoredStudy, Error> {
        let (id, numerics_version, text) = self.study_file(id)?;
        if OwnStudy::is_in(&text) {
            let problem = "is a study of your own runs: read it with `Store::results`";
            return Err(Error::store(&self.study_path(&id), problem));
        }
        let study = text.parse().map_err(|error| self.damaged(&id, error))?;
        Ok(StoredStudy { id, numerics_version, study })
    }

    /// What is stored of the study with this id, or else of the one that was added last. It may be
    /// of either kind. Nothing is computed.
    ///
    /// # Errors
    /// If there is no such study, or it cannot be read.
    pub fn results(&self, id: Option<&str>) -> Result<Results, Error> {
        let (id, numerics_version, text) = self.study_file(id)?;
        let results = if OwnStudy::is_in(&text) {
            let study = OwnStudy::from_toml(&text).map_err(|error| self.damaged(&id, error))?;
            self.own_results(study, numerics_version)?
        } else {
            let stored = self.study(Some(&id))?;
            let outcomes = self.outcomes(&stored)?;
            Results::new(stored.study, outcomes)
        };
        Ok(results.stored_as(id, numerics_version))
    }

    fn damaged(&self, id: &str, error: impl Display) -> Error {
        Error::store(&self.study_path(id), format!("is damaged or from a later release ({error})"))
    }

    /// A study's id, numerics version and text.
    fn study_file(&self, id: Option<&str>) -> Result<(String, u32, String), Error> {
        let id = match id {
            Some(id) => Some(id.to_owned()),
            None => read_if_present(&self.folder.join("latest"))?.map(|id| id.trim().to_owned()),
        };
        let id = id.ok_or_else(|| Error::store(&self.folder, "has no study: run `tcbo sweep`"))?;
        let ids = self.study_ids()?;
        let Some(numerics_version) = numerics_version(&id).filter(|_| ids.contains(&id)) else {
            let problem = format!("has no study {}, only: {}", quoted(&id), ids.join(", "));
            return Err(Error::store(&self.folder, problem));
        };
        let path = self.study_path(&id);
        let text = fs::read_to_string(&path).map_err(Error::io("read", &path))?;
        Ok((id, numerics_version, text))
    }

    fn study_path(&self, id: &str) -> PathBuf {
        self.folder.join("studies").join(format!("{id}.toml"))
    }
}

fn numerics_version(id: &str) -> Option<u32> {
    id.strip_prefix('n')?.split_once('-')?.0.parse().ok()
}
