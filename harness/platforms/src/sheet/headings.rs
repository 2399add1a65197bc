//! What a column is for, and the headings by which people and platforms say so.

use crate::person::{folded, is_number};
use std::collections::HashMap;
use std::str::FromStr;
use std::sync::LazyLock;
use strum::IntoEnumIterator;

/// What a column holds.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Role {
    Id,
    Name,
    FirstName,
    LastName,
    Email,
    Section,
    Group,
    Status,
    Grade,
    Maximum,
    Scale,
    Add,
    Set,
    Reason,
}

impl Role {
    /// With `|` between them, and the best first. Case, accents and punctuation do not count.
    fn headings(self) -> &'static str {
        match self {
            Role::Id => {
                "canvas user id|id|sid|identifier|student id|sis user id|sis login id|id number|\
                 username|login|user id|login id|student id number|student number|student no|\
                 student nr|student num|id no|matriculation number|matric number|matric no|matric|\
                 registration number|reg no|roll number|roll no|candidate number|university id|\
                 campus id|banner id|org defined id|emplid|netid|uid|Matrikelnummer|Matrikelnr|\
                 Matr.-Nr.|ID-Nummer|Anmeldename|Benutzername|Kennung|numéro étudiant|\
                 numéro d'étudiant|n° étudiant|no étudiant|numéro d'identification|matricule|\
                 identifiant|nom d'utilisateur|identificador|número de ID|número de estudiante|\
                 número de identificación|matrícula|nombre de usuario|matricola|identificativo|\
                 studentnummer|studentennummer|gebruikersnaam|nr indeksu|öğrenci no|\
                 öğrenci numarası|学号|学籍番号|학번"
            }
            Role::Name => {
                "name|full name|student|student name|display name|vollständiger Name|nom complet|\
                 nom|étudiant|nombre completo|nombre|estudiante|alumno|nome completo|nome|\
                 volledige naam|naam|ad soyad|ФИО|姓名|氏名|이름"
            }
            Role::FirstName => {
                "first name|given name|given names|forename|forenames|first|Vorname|prénom|\
                 nombres|voornaam|förnamn|imię|имя"
            }
            Role::LastName => {
                "last name|surname|family name|last|Nachname|Familienname|nom de famille|\
                 apellidos|apellido|apellido(s)|cognome|sobrenome|achternaam|efternamn|nazwisko|\
                 soyad|фамилия"
            }
            Role::Email => {
                "email|email address|mail|student email|E-Mail-Adresse|courriel|adresse de courriel|\
                 adresse e-mail|correo|correo electrónico|dirección de correo|indirizzo email|\
                 endereço de email|e-mailadres|e-posta"
            }
            Role::Section => "section|sections|sección|sezione|turma",
            Role::Group => {
                "group|group name|team|team name|groups|Gruppe|groupe|équipe|grupo|equipo|gruppo|groep"
            }
            Role::Status => "status|statut|estado|estatus|stato",
            Role::Grade => "grade|Bewertung|note|calificación|valutazione|nota|cijfer|beoordeling",
            Role::Maximum => {
                "maximum grade|Bestwertung|note maximale|calificación máxima|voto massimo|nota máxima"
            }
            Role::Scale => "scale|Skala|barème|escala|scala|schaal",
            Role::Add => "add",
            Role::Set => "set",
            Role::Reason => "reason|reasons|comment|comments|why",
        }
    }

    /// The role that `heading` names, and its place among that role's headings.
    pub(super) fn named_by(heading: &str) -> Option<(Role, usize)> {
        static KNOWN: LazyLock<HashMap<String, (Role, usize)>> = LazyLock::new(|| {
            let all = Role::iter().flat_map(|role| {
                let headings = role.headings().split('|').enumerate();
                headings.map(move |(rank, heading)| (folded(heading), (role, rank)))
            });
            all.collect()
        });
        // A remark in brackets is no part of it, but Canvas puts a number after an assignment's name.
        let remark = heading.strip_suffix(')').and_then(|it| it.rsplit_once('('));
        let bare = remark.filter(|(_, remark)| !is_number(remark)).map(|(bare, _)| bare);
        [heading].into_iter().chain(bare).find_map(|it| KNOWN.get(&folded(it)).copied())
    }
}

/// The instructor's word on a column, such as `id=Student Number` or `id=3`.
#[derive(Clone, Debug)]
pub struct Choice {
    pub role: Role,
    /// A heading, or a number from 1.
    pub column: String,
}

impl FromStr for Choice {
    type Err = String;

    fn from_str(text: &str) -> Result<Choice, String> {
        let (role, column) = (text.split_once('='))
            .ok_or("expected a role, `=`, and a column's heading or number, such as id=3")?;
        let role = role.trim().parse().map_err(|_| {
            let roles: Vec<String> = Role::iter().map(|role| role.to_string()).collect();
            format!("`{role}` is none of {}", roles.join(", "))
        })?;
        Ok(Choice { role, column: column.trim().to_owned() })
    }
}
